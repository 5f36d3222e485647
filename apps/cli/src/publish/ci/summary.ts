import { type Fault, formatFault } from '#manifest';
import { printable } from '../../shared/terminal/printable.js';

/** GitHub drops a summary of more than 1 MiB, and a character may take three bytes. */
const MAX_BLOCK_CHARACTERS = 150_000;

/** The job summary. Only the title is Markdown: all that came from a file or a server stays inside a code block. */
export function summaryMarkdown(title: string, lines: string[], faults: Fault[]): string {
  const faultPart = faults.length > 0 ? ['#### Faults', codeBlock('text', faults.map(formatFault))] : [];
  return `${[`### Frontdesk: ${title}`, codeBlock('diff', lines), ...faultPart].join('\n\n')}\n`;
}

function codeBlock(language: string, lines: string[]): string {
  // With no run of three backticks and no line break of its own, text cannot end the block.
  const text = lines.map((line) => printable(line).replaceAll('```', '``\\u0060')).join('\n');
  const rest = text.length > MAX_BLOCK_CHARACTERS ? "\n… The rest is in the job's log." : '';
  return `\`\`\`${language}\n${text.slice(0, MAX_BLOCK_CHARACTERS)}${rest}\n\`\`\``;
}
