import { isObject, parseJson } from '#manifest';
import type { Json } from '../mcp/json.js';
import { type Hit, MAX_HITS, toHit } from './hit.js';
import { hitsInJson, spelledOut } from './hits-in-json.js';
import { hitsInText } from './hits-in-text.js';

/** The hits in a tool's result, in the server's order. */
export function hitsInResult({ structuredContent, content }: Json): Hit[] {
  const blocks = Array.isArray(content) ? content.slice(0, MAX_HITS * 2).filter(isObject) : [];
  const structured = hitsInJson(structuredContent);
  // Beside structured content, text only repeats it.
  const hits = structured
    ? [...structured, ...blocks.filter(({ type }) => type !== 'text').flatMap(hitsInBlock)]
    : blocks.flatMap(hitsInBlock);
  return distinct(hits).slice(0, MAX_HITS);
}

function hitsInBlock(block: Json): Hit[] {
  const { type, text, resource } = block;
  if (type === 'text' && typeof text === 'string') return hitsInString(text);
  const linked = type === 'resource_link' ? block : type === 'resource' && isObject(resource) ? resource : undefined;
  if (!linked) return [];
  const [name, description, uri] = [
    linked.title ?? linked.name ?? linked.uri,
    linked.description ?? linked.text,
    linked.uri,
  ].map((value) => (typeof value === 'string' ? value : undefined));
  return [toHit({ name, description, uri }) ?? []].flat();
}

function hitsInString(text: string): Hit[] {
  const trimmed = text.trim();
  const isFenced = trimmed.startsWith('```') && trimmed.endsWith('```');
  const json = parseJson(isFenced ? trimmed.slice(trimmed.indexOf('\n'), -3) : trimmed);
  if (json === null) return [];
  if (typeof json !== 'object') return hitsInText(trimmed);
  return hitsInJson(json) ?? [spelledOut(json as Json) ?? []].flat();
}

function distinct(hits: Hit[]): Hit[] {
  const keys = hits.map(({ name, description, uri }) => `${name}\n${uri ?? description}`);
  return hits.filter((_, index) => keys.indexOf(keys[index]!) === index);
}
