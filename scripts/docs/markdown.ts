export const code = (text: unknown): string => `\`${String(text)}\``;

/** Keeps a description's code spans, and quotes what Markdown would take for a tag or emphasis, such as `v*`. */
export function prose(text: string): string {
  return text.replaceAll(/`[^`]*`|[\w:/]*(?:<\w+>|\*)/g, (found) => (found.startsWith('`') ? found : code(found)));
}

export function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '-'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}
