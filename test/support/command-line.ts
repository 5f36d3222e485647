/** Splits a command line at its spaces, except within double quotes. */
export function wordsOf(line: string): string[] {
  return line.match(/"[^"]*"|\S+/g)!.map((word) => word.replace(/^"(.*)"$/, '$1'));
}
