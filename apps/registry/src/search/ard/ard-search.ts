import { Inject, Injectable } from '@nestjs/common';
import { ARD_BASE_PATH, type CatalogEntry, urlOf } from '#formats';
import type { Caller } from '#manifest';
import { type Hit, parseQuery, type Query } from '#search';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { refusalOfView } from '../../state/catalog/refusal-of-view.js';
import { Embeddings } from '../embeddings/embeddings.js';
import { Indexer } from '../query/indexer.js';
import { CatalogEntries, hitKindsFor } from './catalog-entries.js';
import { meets } from './entry-filter.js';
import { facetsOf } from './facets.js';
import type { ArdFacets, ArdQuery, ArdRequest, ArdResults, ExploreRequest } from './schemas.js';

/** Many hits can stand for one entry, so the ranking is read in growing steps until the page is full. */
const DEPTHS = [50, 250, 1000, 2500];

/** ARD's search, over the same index and ranking as the registry's own. */
@Injectable()
export class ArdSearch {
  constructor(
    private readonly indexer: Indexer,
    private readonly embeddings: Embeddings,
    private readonly catalog: Catalog,
    private readonly entries: CatalogEntries,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async search(caller: Caller, request: ArdRequest, orgId?: string): Promise<ArdResults> {
    this.admit(caller, orgId);
    const start = Number(request.pageToken ?? 0);
    const end = start + request.pageSize;
    const ranked = await this.rank(caller, request.query, orgId, end + 1);

    const { publicUrl } = this.settings;
    const source = orgId ? urlOf({ org_id: orgId }, { publicUrl }, ARD_BASE_PATH) : publicUrl + ARD_BASE_PATH;
    const best = Math.max(...ranked.map(([, score]) => score));
    return {
      results: ranked
        .slice(start, end)
        .map(([entry, score]) => ({ ...entry, score: Math.round((100 * score) / best) || 0, source })),
      pageToken: ranked.length > end ? String(end) : undefined,
    };
  }

  async explore(caller: Caller, { query = {}, resultType }: ExploreRequest, orgId?: string): Promise<ArdFacets> {
    this.admit(caller, orgId);
    const entries = query.text
      ? (await this.rank(caller, query, orgId, Infinity)).map(([entry]) => entry)
      : this.entries.all(caller, orgId).filter((entry) => meets(entry, query.filter ?? {}));
    return facetsOf(entries, resultType.facets);
  }

  private admit(caller: Caller, orgId: string | undefined): void {
    if (orgId !== undefined && !this.catalog.view(caller, orgId)) throw refusalOfView(this.catalog, caller, orgId);
  }

  /** The best entries, each with the score of its best hit. */
  private async rank(
    caller: Caller,
    { text = '', filter = {} }: ArdQuery,
    orgId: string | undefined,
    count: number,
  ): Promise<[CatalogEntry, number][]> {
    const kinds = hitKindsFor(listOf(filter.type)).filter((kind) => orgId === undefined || kind !== 'domain');
    if (kinds.length === 0) return [];
    const query = narrowed(parseQuery(text), kinds, orgId ? [orgId] : listOf(filter['metadata.org_id']));
    const { closeness } = query.isLoose ? await this.embeddings.interpret(query.text) : {};
    return this.indexer.read((index) => {
      const entryFor = this.entries.finderFor(caller);
      const scores = new Map<CatalogEntry, number>();
      const hits = inGrowingPages((offset, limit) => index.search(caller, query, { offset, limit, closeness }).hits);
      for (const { capability, score } of hits) {
        const entry = entryFor(capability);
        if (entry && !scores.has(entry) && meets(entry, filter)) scores.set(entry, score);
        if (scores.size === count) break;
      }
      return [...scores];
    });
  }
}

/** Adds filters for kinds and domains. The query's own filters stay, and can only narrow it further. */
function narrowed(query: Query, kinds: string[], orgIds: string[] | undefined): Query {
  const restrictions = [...query.root.restrictions];
  restrictions.push({ type: 'filter', field: 'kind', values: kinds });
  if (orgIds) restrictions.push({ type: 'filter', field: 'org', values: orgIds });
  return { ...query, root: { ...query.root, restrictions } };
}

function* inGrowingPages(read: (offset: number, limit: number) => Hit[]): Generator<Hit> {
  let offset = 0;
  for (const depth of DEPTHS) {
    const hits = read(offset, depth - offset);
    yield* hits;
    offset += hits.length;
    if (offset < depth) return;
  }
}

function listOf(value: string | string[] | undefined): string[] | undefined {
  return typeof value === 'string' ? [value] : value;
}
