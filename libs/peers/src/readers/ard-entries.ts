import { groupBy, SECTIONS } from '#manifest';
import type { RawEntry } from '../compile-domain.js';
import { type Json, objectOf, textOf, textsOf } from '../json.js';
import { statedOrgId } from '../org-id.js';
import type { Item } from './ard-tree.js';
import { toolsOf } from './server-fields.js';

/** Patterns, since the specification's own examples spell the media types in several ways. */
const SECTION_BY_TYPE: [RegExp, string][] = [
  [/mcp-server/, SECTIONS.server],
  [/agent-card|a2a/, SECTIONS.agent],
  [/skill/, SECTIONS.skill],
  [/openapi|asyncapi|swagger/, SECTIONS.api],
  [/^text\/|^application\/pdf/, SECTIONS.doc],
];
const OTHER_SECTION = 'resources';

export interface NamedItem extends Item {
  orgId: string;
  section: string;
  /** Absent if the item lacks an identifier, a type, or both a URL and data. */
  name?: string;
}

/** The entry's domain, which only a Frontdesk's catalogue states. */
export function orgIdOf({ entry }: Item): string | undefined {
  const stated = textOf(objectOf(entry['metadata'])['org_id']);
  return stated && statedOrgId(stated);
}

/** An entry is named by the end of its identifier, or by all of it where that end is not unique. */
export function nameItems(items: Item[], fallbackOrgId: string): NamedItem[] {
  const seen = new Set<string>();
  const named = items.flatMap((item): NamedItem[] => {
    const orgId = orgIdOf(item) ?? fallbackOrgId;
    const section = SECTION_BY_TYPE.find(([pattern]) => pattern.test(item.type))?.[1] ?? OTHER_SECTION;
    const identifier = identifierOf(item);
    if (!identifier || !item.type || !(item.url ?? contentOf(item))) return [{ ...item, orgId, section }];
    // Several catalogues may list one entry.
    const key = `${orgId} ${section} ${identifier}`;
    if (seen.has(key)) return [];
    seen.add(key);
    return [{ ...item, orgId, section, name: ownNameOf(item, orgId) ?? identifier.split(':').at(-1) }];
  });
  const keyOf = ({ orgId, section, name }: NamedItem): string => `${orgId} ${section} ${name}`;
  const itemsByName = groupBy(named, keyOf);
  return named.map((item) =>
    item.name && itemsByName.get(keyOf(item))!.length > 1 ? { ...item, name: identifierOf(item) } : item,
  );
}

/** `card` holds what a server's card adds. The catalogue's words win, since a card's are cut to 100 characters. */
export function toRawEntry(item: NamedItem, card: Json = {}): RawEntry {
  const { entry, section, name, url, base } = item;
  const title = textOf(entry['displayName']);
  const label = title === name ? undefined : title;
  const description =
    textOf(entry['description']) ?? textOf(card['description'] ?? objectOf(contentOf(item))['description']);
  const common = {
    name,
    source: url ?? base,
    examples: textsOf(entry['representativeQueries']),
    deprecated: objectOf(entry['metadata'])['deprecated'] === true || undefined,
  };
  const [tags, capabilities] = [textsOf(entry['tags']), [...new Set(textsOf(entry['capabilities']))]];
  if (section !== SECTIONS.server) {
    return { section, fields: { ...common, description: description ?? label, tags: [...tags, ...capabilities] } };
  }
  const release = { title: label ?? card['title'], version: textOf(entry['version']) ?? card['version'] };
  const tools = card['tools'] ?? toolsOf(capabilities);
  return { section, fields: { ...card, ...common, ...release, description, tags, tools } };
}

export function contentOf({ entry }: Item): unknown {
  return entry['data'] ?? entry['inline'];
}

function identifierOf({ entry }: Item): string | undefined {
  return textOf(entry['identifier'])?.replace(/^urn:air?:/, '');
}

/** The entry's real name, from a Frontdesk's `metadata.id`. Its identifier holds only an adapted name. */
function ownNameOf({ entry }: Item, orgId: string): string | undefined {
  const [, owner, name] = /^[^:]+:([^/]+)\/(.+)$/s.exec(textOf(objectOf(entry['metadata'])['id']) ?? '') ?? [];
  return owner === orgId ? name?.replaceAll(/%2[5F]/g, decodeURIComponent) : undefined;
}
