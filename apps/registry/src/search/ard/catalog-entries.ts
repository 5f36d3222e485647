import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { AI_CATALOG_TYPE, ARTIFACT_TYPES, type CatalogEntry, catalogEntriesOf, nestedCatalogOf } from '#formats';
import { type Caller, type Capability, type EntryView, idOf, parentKindOf } from '#manifest';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Catalog } from '../../state/catalog/catalog.js';

const ENTRIES_KEPT = 30_000;

/** The kinds of search hit that stand for each type of entry. */
const HIT_KINDS: [types: readonly string[], kinds: string[]][] = [
  [ARTIFACT_TYPES.server, ['server', 'tool', 'resource', 'prompt']],
  [ARTIFACT_TYPES.agent, ['agent']],
  [ARTIFACT_TYPES.skill, ['skill']],
  [ARTIFACT_TYPES.api, ['api', 'operation']],
  [ARTIFACT_TYPES.doc, ['doc', 'page', 'section']],
  [[AI_CATALOG_TYPE], ['domain']],
];

export function hitKindsFor(wanted: string[] | undefined): string[] {
  return HIT_KINDS.filter(([types]) => wanted?.some((type) => types.includes(type)) ?? true).flatMap(
    ([, kinds]) => kinds,
  );
}

/** Finds the catalogue entry that a search hit stands for. */
@Injectable()
export class CatalogEntries {
  private readonly cache = new LRUCache<string, Map<string | undefined, CatalogEntry>>({
    maxSize: ENTRIES_KEPT,
    sizeCalculation: (entries) => entries.size + 1,
  });

  constructor(
    private readonly catalog: Catalog,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** A lookup for one search. It keeps what it builds, so no domain is built twice however small the cache is. */
  finderFor(caller: Caller): (hit: Capability) => CatalogEntry | undefined {
    const byDomain = new Map<string, Map<string | undefined, CatalogEntry>>();
    return (hit) => {
      const entries = byDomain.get(hit.org_id) ?? this.entriesOf(caller, hit.org_id);
      byDomain.set(hit.org_id, entries);
      return entries.get(parentIdOf(hit));
    };
  }

  /** The entries of one domain, or of all domains with their nested catalogues. */
  all(caller: Caller, orgId: string | undefined): CatalogEntry[] {
    if (orgId === undefined) return this.catalog.orgIds().flatMap((id) => [...this.entriesOf(caller, id).values()]);
    return [...this.entriesOf(caller, orgId).values()].filter(({ type }) => type !== AI_CATALOG_TYPE);
  }

  private entriesOf(caller: Caller, orgId: string): Map<string | undefined, CatalogEntry> {
    const key = `${orgId} ${this.catalog.viewKey(caller, orgId)}`;
    const known = this.cache.get(key);
    if (known) return known;
    const context = { publicUrl: this.settings.publicUrl };
    const view = this.catalog.view(caller, orgId);
    const own = view ? catalogEntriesOf(view, context) : [];
    const all = view && own.length > 0 ? [...own, nestedCatalogOf(view, context)] : [];
    const entries = new Map(all.map((entry) => [entry.metadata?.id, entry]));
    this.cache.set(key, entries);
    return entries;
  }
}

function parentIdOf({ id, kind, org_id, server, entry }: Capability): string {
  const [parentKind, name] = server === undefined ? [parentKindOf(kind), entry] : ['server', server];
  return parentKind && name !== undefined ? idOf(org_id, { kind: parentKind, name } as EntryView) : id;
}
