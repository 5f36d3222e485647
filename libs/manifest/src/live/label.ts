/** Text from a server in a form that can be printed, and stored in a Postgres JSON column. */
export function toLabel(text: string, maxLength: number): string {
  return text
    .slice(0, maxLength)
    .toWellFormed()
    .replace(/\p{Cc}/gu, '\uFFFD');
}
