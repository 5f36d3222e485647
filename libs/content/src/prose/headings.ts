import markdownIt, { type Token } from 'markdown-it';
import { lineOf } from '../data/values.js';
import { blocksOf } from './blocks.js';

const MAX_SOURCE = 1000;
/** `{#id}`, and the two ways in which MDX can hold it. */
const OWN_ID = /\\?\{(?:\/\*)? ?#([\p{L}\p{N}_.:-]{1,200}) ?(?:\*\/)?\\?\}$/u;

const inline = markdownIt({ html: true });

export interface Heading {
  /** Without markup. */
  text: string;
  /** The anchor that its author gave it. */
  id?: string;
  level: number;
  /** The offset of its line. */
  start: number;
}

/** The top-level headings. Those inside block quotes and lists are left out. */
export function headingsOf(markdown: string, isMdx = false): Heading[] {
  const tokens = blocksOf(markdown, isMdx);
  const lineEnds = /\r\n?|\n/g;
  let line = 0;
  return tokens.flatMap((token, index) => {
    if (token.type !== 'heading_open' || token.level > 0) return [];
    for (; line < token.map![0]; line++) lineEnds.test(markdown);
    const source = tokens[index + 1]!.content.slice(0, MAX_SOURCE);
    const own = OWN_ID.exec(source);
    const text = lineOf(plainText(source.slice(0, own?.index)));
    return text === undefined ? [] : { text, id: own?.[1], level: Number(token.tag[1]), start: lineEnds.lastIndex };
  });
}

function plainText(source: string): string {
  return /[\\`*_~[<&]/.test(source) ? inline.parseInline(source, {}).map(textIn).join('') : source;
}

function textIn({ type, content, children }: Token): string {
  if (type === 'inline') return children!.map(textIn).join('');
  if (type.endsWith('break')) return ' ';
  return type === 'html_inline' || type === 'image' ? '' : content;
}
