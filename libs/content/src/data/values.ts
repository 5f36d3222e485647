import { isObject } from '#manifest';

export type Fields = Record<string, unknown>;

export const MAX_NAME = 256;
const MAX_DESCRIPTION = 4096;
const MAX_TAGS = 50;

export function mapOf(value: unknown): Fields {
  return isObject(value) ? value : {};
}

/** One value stands for a list of one. */
export function listOf(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

/** A scalar as text that any database can store, or undefined if it is blank or no scalar. */
export function textOf(value: unknown, limit = MAX_DESCRIPTION): string | undefined {
  if (!['string', 'number', 'boolean'].includes(typeof value)) return undefined;
  const text = String(value).trim();
  const short = text.length > limit ? `${text.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : text;
  return short.replaceAll('\0', '\uFFFD').toWellFormed() || undefined;
}

export function lineOf(value: unknown, limit = MAX_NAME): string | undefined {
  return textOf(textOf(value, limit)?.replaceAll(/[\s\p{Cc}]+/gu, ' '), limit);
}

export function linesOf(values: unknown[]): string[] {
  return [...new Set(values.flatMap((value) => lineOf(value) ?? []))];
}

/** From lists, or from text with commas. */
export function tagsOf(...values: unknown[]): string[] {
  const tags = values.flatMap((value) => (typeof value === 'string' ? value.split(',') : listOf(value)));
  return linesOf(tags).slice(0, MAX_TAGS);
}

/** Drops the fields that are undefined or empty, as an outline must. */
export function withoutEmpty<T extends object>(fields: T): Partial<T> {
  const hasValue = (value: unknown): boolean =>
    typeof value === 'object' && value !== null ? Object.keys(value).length > 0 : value !== undefined;
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => hasValue(value))) as Partial<T>;
}
