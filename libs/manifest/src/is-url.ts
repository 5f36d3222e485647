/** In place of `URL.canParse`, which in Node 20 refuses a host such as `é.test` once its caller has been optimised. */
export function isUrl(text: string): boolean {
  return URL.parse(text) !== null;
}
