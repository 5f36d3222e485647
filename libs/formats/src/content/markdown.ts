import { markdownText, markdownUrl, oneLine } from '../text.js';

/** A fenced code block whose fence is longer than any run of backticks in `body`. */
export function fenced(body: string, language: string): string {
  const fence = backticksAround(body, 3);
  return `${fence}${language}\n${body.replace(/^[\r\n]+/, '').trimEnd()}\n${fence}`;
}

/** Inline code, for an address or an identifier that backslash escapes would make unusable. */
export function codeSpan(text: string): string {
  const line = oneLine(text);
  const ticks = backticksAround(line, 1);
  return ticks.length > 1 || line === '' ? `${ticks} ${line} ${ticks}` : ticks + line + ticks;
}

export function linkTo(label: string, url: string): string {
  return `[${markdownText(label)}](${markdownUrl(url)})`;
}

/** `lead` is Markdown already, and `note` is a team's text. */
export function listItem(lead: string, note = ''): string {
  const text = markdownText(note);
  return text ? `- ${lead}: ${text}` : `- ${lead}`;
}

/** Joins Markdown blocks, leaving out empty ones. */
export function joinBlocks(blocks: (string | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n');
}

function backticksAround(text: string, fewest: number): string {
  let length = fewest;
  for (const [run] of text.matchAll(/`+/g)) length = Math.max(length, run.length + 1);
  return '`'.repeat(length);
}
