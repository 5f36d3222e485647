import type { CapabilityDetail, DomainDetail } from '#client';

// The ids of the API, as docs/use/search.md gives them.

export type Entry = DomainDetail['entries'][number];
export type Server = Extract<Entry, { kind: 'server' }>;
export type Tool = Server['tools'][number];

const PARENT_KINDS = new Map(Object.entries({ page: 'doc', section: 'doc', operation: 'api', component: 'component' }));

/** For a list that the registry does not model, the singular of its name: `agent_bases` gives `agent-base`. */
export function kindOf(entry: Entry): string {
  if (entry.kind !== 'other') return entry.kind;
  const dashed = entry.section.toLowerCase().replaceAll('_', '-');
  return dashed.replace(/ies$/, 'y').replace(/(?<!s)s$/, '');
}

export function entryId(orgId: string, entry: Entry): string {
  return idOf(kindOf(entry), orgId, entry.name);
}

/** With a `key`, of something that the entry offers or holds. */
export function idOf(kind: string, orgId: string, entry: string, key?: string): string {
  return `${kind}:${orgId}/${entry.replaceAll(/[%/]/g, encodeURIComponent)}${key === undefined ? '' : `/${key}`}`;
}

/** The id for each reference, as in `requires`. A local name wins over another domain's. */
export function referenceResolver({ org_id, entries }: DomainDetail): (reference: string) => string | undefined {
  const local = new Map(
    entries.map((entry) => [`${entry.kind === 'server' ? 'mcp' : kindOf(entry)}:${entry.name}`, entry]),
  );
  return (reference) => {
    const entry = local.get(reference);
    return entry ? entryId(org_id, entry) : foreignId(reference);
  };
}

/** The id for a reference that names its domain. A reference spells the name as it is, and an id escapes it. */
export function foreignId(reference: string): string | undefined {
  const [, kind, orgId, name] = /^([^:]+):([^/]+)\/(.+)$/s.exec(reference) ?? [];
  return kind && idOf(kind, orgId!, name!);
}

/**
 * The entry that a capability is, or belongs to. The kind alone does not tell: a domain may have a list called `tools`.
 */
export function entryOf(
  domain: DomainDetail,
  { id, kind, server, entry: holder }: CapabilityDetail,
): Entry | undefined {
  return domain.entries.find((entry) => {
    if (server !== undefined) return entry.kind === 'server' && entry.name === server;
    if (holder !== undefined) return entry.kind === PARENT_KINDS.get(kind) && entry.name === holder;
    return entryId(domain.org_id, entry) === id;
  });
}
