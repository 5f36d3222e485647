/** The closing part of a command's help. */
export function examples(...commandLines: string[]): string {
  return ['\nExamples:', ...commandLines.map((line) => `  frontdesk ${line}`)].join('\n');
}
