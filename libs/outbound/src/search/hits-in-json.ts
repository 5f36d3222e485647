import { isObject } from '#manifest';
import type { Json } from '../mcp/json.js';
import { type Hit, MAX_HITS, toHit } from './hit.js';

const MAX_DEPTH = 4;
const MAX_FIELDS = 30;
const LISTS = ['results', 'hits', 'items', 'matches', 'documents', 'data', 'result'];
/** Where search engines and vector stores keep a hit's own fields. */
const INNER = ['_source', 'document', 'payload', 'metadata'];
const NAMES = ['title', 'name', 'heading', 'label', 'subject'];
const TEXTS = ['snippet', 'description', 'summary', 'excerpt', 'text', 'content', 'page_content', 'body', 'answer'];
const LINKS = ['uri', 'url', 'link', 'href', 'html_url', 'web_url', 'endpoint'];

/** MCP has no shape for search results, so this reads the usual ones. Undefined if it is none of them. */
export function hitsInJson(value: unknown, depth = 0): Hit[] | undefined {
  if (Array.isArray(value)) return value.slice(0, MAX_HITS * 5).flatMap((item) => hitOf(item) ?? []);
  if (!isObject(value) || depth === MAX_DEPTH) return undefined;

  for (const key of LISTS) {
    const hits = hitsInJson(value[key], depth + 1);
    if (hits) return hits;
  }
  // Go writes an empty list as null.
  if (value.results === null || value.hits === null || value.items === null) return [];
  const lists = fieldsOf(value)
    .map((key) => value[key])
    .filter((member) => Array.isArray(member));
  const records = lists.find((list) => isObject(list[0]));
  const isNamed = textAt([value], NAMES) !== undefined;
  if (records && !isNamed) return hitsInJson(records);
  const hit = toHit(partsOf(value));
  return hit ? [hit] : hitsInJson(lists[0]);
}

/** For a record with none of the usual fields. */
export function spelledOut(record: Json): Hit | undefined {
  const fields = fieldsOf(record).filter((key) => record[key] !== null && typeof record[key] !== 'object');
  return toHit({ description: fields.map((key) => `${key}: ${String(record[key])}`).join(', ') });
}

function fieldsOf(record: Json): string[] {
  return Object.keys(record).slice(0, MAX_FIELDS);
}

function hitOf(item: unknown): Hit | undefined {
  if (typeof item === 'string') return toHit({ description: item });
  return isObject(item) ? (toHit(partsOf(item)) ?? spelledOut(item)) : undefined;
}

function partsOf(record: Json): Partial<Hit> {
  const places = [record, ...INNER.map((key) => record[key]).filter(isObject)];
  return { name: textAt(places, NAMES), description: textAt(places, TEXTS), uri: textAt(places, LINKS) };
}

function textAt(places: Json[], keys: string[]): string | undefined {
  const values = places.flatMap((place) => keys.map((key) => place[key]));
  return values.find((value): value is string => typeof value === 'string' && value !== '');
}
