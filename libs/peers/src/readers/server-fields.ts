import { isObject } from '#manifest';
import { type Json, linkOf, listOf, membersOf, objectOf, textOf } from '../json.js';

/** Reads tools in MCP's shape, in ours, or as bare names. Undefined if there are none. */
export function toolsOf(value: unknown): Json[] | undefined {
  const items = isObject(value) ? membersOf(value) : listOf(value);
  const tools = items.map((item): Json => {
    if (!isObject(item)) return { name: item };
    const { name, description, deprecated, annotations } = item;
    return { name, description, deprecated, annotations, input_schema: item['inputSchema'] ?? item['input_schema'] };
  });
  return tools.length > 0 ? tools : undefined;
}

/**
 * A server's fields, except its name, from a Server Card or the MCP Registry's `server.json`. Packages and headers are
 * not copied.
 */
export function cardFields(card: Json, base: string): Json {
  // An address with variables cannot be called as it stands.
  const remotes = listOf(card['remotes'])
    .map(objectOf)
    .filter(({ url }) => /^[^{}]+$/.test(textOf(url) ?? ''));
  const main = remotes.find(({ type }) => type !== 'sse') ?? remotes[0];
  const others = remotes.filter((remote) => remote !== main && remote['type'] === main?.['type']);
  return {
    title: textOf(card['title']),
    description: card['description'],
    version: textOf(card['version']),
    source: linkOf(objectOf(card['repository'])['url'], base) ?? linkOf(card['websiteUrl'], base),
    endpoint: main?.['url'],
    fallback_endpoints: others.map(({ url }) => url),
    transport: main?.['type'] === 'sse' ? 'sse' : undefined,
    auth_required: listOf(main?.['headers']).map(objectOf).flatMap(methodOf),
  };
}

function methodOf({ name, isSecret }: Json): string[] {
  if (textOf(name)?.toLowerCase() === 'authorization') return ['bearer'];
  return isSecret === true ? ['api_key'] : [];
}
