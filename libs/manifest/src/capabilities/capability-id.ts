import { prefixOf } from '../model/references.js';
import { isOrgId } from '../names.js';
import type { EntryView } from '../view.js';
import type { Part } from './parts.js';

/** The domain that an id belongs to, or undefined if the text is no id. */
export function orgIdIn(id: string): string | undefined {
  const orgId = /^[^:]+:([^/]+)/.exec(id)?.[1];
  return orgId !== undefined && isOrgId(orgId) ? orgId : undefined;
}

/** The id of an entry, or with a `part`, of one of its tools, pages, sections, operations or components. */
export function idOf(orgId: string, entry: EntryView, part?: { kind: Part['kind'] | 'tool'; key: string }): string {
  const path = pathOf(orgId, entry.name);
  if (part) return `${part.kind}:${path}/${part.key}`;
  return `${entry.kind === 'other' ? prefixOf(entry.section) : entry.kind}:${path}`;
}

/** What follows the entry's name in an id. Empty for the entry itself, and undefined if the id lies elsewhere. */
export function keyIn(id: string, orgId: string, { name }: EntryView): string | undefined {
  const [path, own] = [id.slice(id.indexOf(':') + 1), pathOf(orgId, name)];
  return path === own || path.startsWith(`${own}/`) ? path.slice(own.length + 1) : undefined;
}

/** A slash in an entry's name is escaped, so that no two things share an id. */
export function pathOf(orgId: string, name: string): string {
  return `${orgId}/${name.replaceAll(/[%/]/g, encodeURIComponent)}`;
}
