import { isObject } from '#manifest';
import type { FieldEncoding } from './detail.js';

type Escape = (text: string) => string;

const DELIMITERS = new Map(Object.entries({ spaceDelimited: ' ', tabDelimited: '\t', pipeDelimited: '|' }));

/** Percent-encodes all but unreserved characters, so that the text is safe in any part of a URL. */
export function escaped(text: string): string {
  const code = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replaceAll(/[!'()*]/g, code);
}

export function textOf(value: unknown): string {
  return value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** A value as one piece of text, for a path or a header. */
export function joined(name: string, value: unknown, { style, explode }: FieldEncoding, escape: Escape): string {
  if (style === 'json') return escape(JSON.stringify(value));
  if (style === 'matrix')
    return pairsOf(name, value, { explode })
      .map((pair) => `;${pair}`)
      .join('');
  const items =
    isObject(value) && explode
      ? Object.entries(value).map(([key, item]) => `${escape(key)}=${escape(textOf(item))}`)
      : (isObject(value) ? Object.entries(value).flat() : [value].flat()).map((item) => escape(textOf(item)));
  if (style === 'label') return `.${items.join(explode ? '.' : ',')}`;
  const delimiter = DELIMITERS.get(style ?? '');
  return items.join(delimiter ? escape(delimiter) : ',');
}

/** A value as escaped `name=value` pairs, for a query, a form or cookies. */
export function pairsOf(name: string, value: unknown, { style, explode = true }: FieldEncoding): string[] {
  const pair = (key: string, item: unknown): string => `${escaped(key)}=${escaped(textOf(item))}`;
  if (style === 'deepObject') return deepPairs(name, value, 0).map(([key, item]) => pair(key, item));
  if (style === 'json' || !explode) {
    const inner = style === 'matrix' || style === 'label' ? undefined : style;
    return [`${escaped(name)}=${joined(name, value, { style: inner }, escaped)}`];
  }
  if (isObject(value)) return Object.entries(value).map(([key, item]) => pair(key, item));
  return [value].flat().map((item) => pair(name, item));
}

function deepPairs(name: string, value: unknown, depth: number): [string, unknown][] {
  if (typeof value !== 'object' || value === null || depth > 20) return [[name, value]];
  return Object.entries(value).flatMap(([key, item]) => deepPairs(`${name}[${key}]`, item, depth + 1));
}
