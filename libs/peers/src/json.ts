import { decodeText, isJsonDeeperThan, isObject } from '#manifest';
import { PEER_LIMITS } from './limits.js';
import type { Answer } from './model.js';
import { invalid } from './peer-error.js';

const MAX_LINK_LENGTH = 2_000;

export type Json = Record<string, unknown>;

export function parseDocument({ body, url }: Pick<Answer, 'body' | 'url'>): Json {
  const text = decodeText(body);
  if (!startsLikeObject(text))
    throw invalid(url, /^\s*</.test(text) ? 'is HTML or XML, not JSON' : 'is not a JSON object');
  if (isJsonDeeperThan(PEER_LIMITS.nesting, text))
    throw invalid(url, `is nested more than ${PEER_LIMITS.nesting} deep`);
  try {
    return JSON.parse(text) as Json;
  } catch {
    throw invalid(url, 'is not valid JSON, or was cut short');
  }
}

export function startsLikeObject(text: string): boolean {
  return text.trimStart().startsWith('{');
}

export function objectOf(value: unknown): Json {
  return isObject(value) ? value : {};
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

export function textsOf(value: unknown): string[] {
  return [value].flat().flatMap((item) => textOf(item) ?? []);
}

export function isCollection(value: unknown): boolean {
  return typeof value === 'object' && value !== null;
}

/** The items of a list, or of a map by name. What is not an object has no name, and so is refused later. */
export function membersOf(value: unknown): Json[] {
  if (!isObject(value)) return listOf(value).map(objectOf);
  return Object.entries(value).map(([name, item]) => (isObject(item) ? { ...item, name } : {}));
}

/** An http(s) address, which may be relative to the document that holds it. */
export function linkOf(value: unknown, base: string): string | undefined {
  const text = textOf(value);
  const url = text === undefined ? null : URL.parse(text, base);
  return url && /^https?:$/.test(url.protocol) && url.href.length <= MAX_LINK_LENGTH ? url.href : undefined;
}

export function timestampOf(value: unknown): number | undefined {
  const moment = Date.parse(textOf(value) ?? '');
  return Number.isNaN(moment) ? undefined : moment;
}
