const PASTE_ARTIFACTS: [RegExp, string][] = [
  [/\r(?!\n)/, 'Its lines end in a bare CR. Save it with LF or CRLF.'],
  [/[\u00A0\u2007\u202F]/, 'It has a no-break space. Type a plain one.'],
  [/[\u200B\u2060\uFEFF]/, 'It has an invisible character. Type the line again.'],
  [/[\u2018\u2019\u201C\u201D]/, 'It has curly quotes. Type straight ones.'],
  [/^\s*```/, 'Remove the Markdown fence.'],
];

/** The fix for a fault in text that looks right on screen, as pasted text often does. */
export function pastedTextFix(text: string): string | undefined {
  return PASTE_ARTIFACTS.find(([pattern]) => pattern.test(text))?.[1];
}

export function lineAround(text: string, offset: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  return text.slice(start, text.indexOf('\n', offset) + 1 || undefined);
}
