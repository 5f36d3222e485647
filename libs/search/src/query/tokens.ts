import { FILTER_FIELDS, type FilterField, STATUS_LABELS } from '../index/labels.js';
import type { Leaf } from './clause.js';

export type Token = Leaf | '(' | ')' | 'AND' | 'OR' | 'NOT';

const TOKEN = new RegExp(
  [
    String.raw`(?<field>${FILTER_FIELDS.join('|')}):(?:"(?<quoted>[^"]+)"|(?<values>[^\s"()]+))`,
    // After a digit, a quotation mark is inches or seconds.
    String.raw`(?<!\d)["“](?<phrase>[^"“”]*)["”]`,
    String.raw`[()]`,
    String.raw`[^\s"“”()]+`,
  ].join('|'),
  'giu',
);

/** A quotation mark with no partner is dropped, like any other punctuation. */
export function tokensOf(text: string): Token[] {
  return Array.from(text.matchAll(TOKEN), ({ 0: token, groups = {} }): Token => {
    const { field, quoted, values, phrase } = groups;
    if (field) return filterOf(field, quoted ? [quoted] : valuesIn(values)) ?? wordOf(token);
    if (phrase !== undefined) return { type: 'phrase', text: phrase };
    return isSyntax(token) ? token : wordOf(token);
  });
}

/** A filter may end a sentence, as in `who rotates keys in org:vault?`. */
function valuesIn(list = ''): string[] {
  return list.replace(/[.?!;]{1,3}$/, '').split(',');
}

function isSyntax(token: string): token is Extract<Token, string> {
  return ['(', ')', 'AND', 'OR', 'NOT'].includes(token);
}

/** Undefined for the likes of `status:404`, which someone pasted from an error. */
function filterOf(name: string, written: string[]): Leaf | undefined {
  const field = name.toLowerCase() as FilterField;
  const values = written.filter(Boolean).map((value) => value.toLowerCase());
  const isValid = values.length > 0 && (field !== 'status' || values.every((value) => STATUS_LABELS.has(value)));
  return isValid ? { type: 'filter', field, values } : undefined;
}

function wordOf(token: string): Leaf {
  const [, text, mark, edits] = /^(.*[\p{L}\p{N}\p{M}])(?:(\*)|~([012])?)$/u.exec(token) ?? [];
  if (text === undefined) return { type: 'word', text: token, mode: 'plain' };
  return { type: 'word', text, mode: mark ? 'prefix' : 'fuzzy', edits: edits ? Number(edits) : undefined };
}
