/** Copies of a text with parts masked. Offsets and line ends are those of the text. */
export interface Layers {
  /** Without front matter, code and comments. */
  markup: string;
  /** The markup without quotations, tags and addresses: the author's own words. */
  prose: string;
  /** The comments, which an agent reads and a browser does not show. */
  comments: { at: number; text: string }[];
}

// Each of these patterns stops at the end of the text or within a fixed length, which rules out quadratic backtracking.
const FENCE =
  /^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)]) {1,4})?(?=(?<fence>`{3,}|~{3,}))\k<fence>(?![^\n`]*`)[^]*?(?:^[ \t>]{0,40}\k<fence>[`~]*[ \t]*$|(?![^]))/;
const COMMENT = /(?<comment><!--[^]*?(?:-->|(?![^]))|\{\/\*[^]*?(?:\*\/|(?![^]))|^\[(?:\/\/|comment)\]: (?:#|<>).*)/;
const HTML_CODE = /<(?<tag>pre|code)(?:>|\s[^<>]{0,200}>)[^]*?(?:<\/\k<tag>>|(?![^]))/;
const SPAN = /(?<![`\\])(?<ticks>`{1,4})(?!`)(?:[^\n]|\n(?![ \t\r]{0,40}\n)){1,1000}?(?<!`)\k<ticks>(?!`)/;
const NOT_MARKUP = anyOf(FENCE, COMMENT, HTML_CODE, SPAN);

const NOT_PROSE = anyOf(
  // An alert, `> [!NOTE]`, is the author's own and quotes no one.
  /(?<alert>^ {0,3}> ?\[![A-Z]+\].*(?:\r?\n {0,3}>.*){0,100})/,
  /^[ \t]{0,40}>.*/,
  /^ {0,3}\[[^[\]^\n]{1,200}\]:.*/,
  /(?<=\])\([^()\n]{0,2000}\)/,
  /<\/?[A-Za-z][^<>]{0,2000}>/,
  /\bhttps?:\/\/\S+/,
  /(?<!\w)"(?:[^"\n]|\n(?!\r?\n)){1,400}"|“[^“”]{1,400}”|‘[^‘’]{1,400}’|(?<!\w)'[^'\n]{1,200}'(?!\w)/,
);

export function layersOf(text: string, { start = 0, indentsCode = false } = {}): Layers {
  const comments: Layers['comments'] = [];
  const inline = maskMatches(
    mask(text.slice(0, start)) + text.slice(start),
    NOT_MARKUP,
    ({ 0: found, index, groups }) => {
      if (groups!.comment) comments.push({ at: index, text: found });
      return true;
    },
  );
  const markup = indentsCode ? withoutIndentedCode(inline) : inline;
  return { markup, comments, prose: maskMatches(markup, NOT_PROSE, ({ groups }) => !groups!.alert) };
}

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), 'gm');
}

function mask(text: string): string {
  return text.replace(/\S+/g, (word) => '█'.repeat(word.length));
}

function maskMatches(text: string, pattern: RegExp, isHidden: (match: RegExpExecArray) => boolean): string {
  let result = '';
  for (const match of text.matchAll(pattern)) {
    if (isHidden(match)) result += text.slice(result.length, match.index) + mask(match[0]);
  }
  return result + text.slice(result.length);
}

/** In a list, an indented line is more of its item. */
function withoutIndentedCode(text: string): string {
  let [mayBeCode, isInList] = [true, false];
  const lines = text.split('\n').map((line) => {
    const isBlank = line.trim() === '';
    if (!isBlank && mayBeCode && !isInList && /^(?: {4}|\t)/.test(line)) return mask(line);
    if (/^\s*(?:[-*+]|\d+[.)])\s/.test(line)) isInList = true;
    else if (mayBeCode && /^\S/.test(line)) isInList = false;
    mayBeCode = isBlank;
    return line;
  });
  return lines.join('\n');
}
