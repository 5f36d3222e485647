/** The names that were there before and are not there now. */
export function missingNames(before: string[], now: string[]): string[] {
  const present = new Set(now);
  return [...new Set(before)].filter((name) => !present.has(name));
}
