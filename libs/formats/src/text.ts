const GRAPHEMES = new Intl.Segmenter('en');
const MARKUP = /[\\`*[\]<>|~&]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/u;
/** What makes a renderer link plain text: an email address, a scheme, two slashes, `www.`, or any bare host name. */
const ADDRESS = /@|:(?=\/\/)|(?<=\/)\/|(?<=\bwww)\.|(?<=\S)\.(?=\p{L}[\p{L}\p{M}])/u;
const ACTIVE = new RegExp(`${MARKUP.source}|${ADDRESS.source}`, 'giu');

/** A team's text with no line break, control character or change of direction. */
export function oneLine(text: string): string {
  return text
    .toWellFormed()
    .replaceAll(/[\u202A-\u202E\u2066-\u2069]/g, '')
    .replaceAll(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

/** One line of at most `maxLength` UTF-16 units, cut between words where it can be. */
export function shortened(text: string, maxLength: number): string {
  const line = oneLine(text);
  if (line.length <= maxLength) return line;
  const end = GRAPHEMES.segment(line.slice(0, maxLength + 1)).containing(maxLength - 1)!.index;
  return `${line.slice(0, end).replace(/ \S{0,20}$/, '')}…`;
}

/** One line in which Markdown finds no link, bare address, tag, heading or list. */
export function markdownText(text: string): string {
  return oneLine(text)
    .replaceAll(ACTIVE, '\\$&')
    .replace(/^[#+=-]/, '\\$&')
    .replace(/^(\d+)([.)])/, '$1\\$2');
}

/** A URL that cannot end a Markdown link or a line early. */
export function markdownUrl(url: string): string {
  return url
    .toWellFormed()
    .replaceAll(/[\s\p{Cc}<>[\]`\\"]/gu, encodeURIComponent)
    .replaceAll('(', '%28')
    .replaceAll(')', '%29');
}

export function toJson(document: object): string {
  return `${JSON.stringify(document)}\n`;
}
