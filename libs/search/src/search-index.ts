import type { Caller, Capability } from '#manifest';
import { Documents } from './index/documents.js';
import { DomainDocs, type Views } from './index/domain-docs.js';
import { finish, type Steps } from './index/steps.js';
import { VisibleDocsCache } from './index/visible-docs.js';
import type { Closeness, DocumentListener } from './meaning/types.js';
import type { Query } from './query/parse.js';
import { Bm25f } from './rank/bm25f.js';
import { type Facets, facetsOf } from './rank/facets.js';
import { likelyServers } from './rank/likely-servers.js';
import { SearchRun } from './rank/search-run.js';
import { snippetFor } from './text/snippet.js';

export interface SearchOptions {
  limit: number;
  offset?: number;
  facets?: boolean;
  /** Fuses meaning into the ranking. */
  closeness?: Closeness;
}

export interface Hit {
  capability: Capability;
  score: number;
  snippet?: string;
}

export interface Found {
  hits: Hit[];
  total: number;
  corrections: ReadonlyMap<string, string>;
  facets?: Facets;
  /** Whether meaning was used, but some of what the caller searched has no vector. */
  lacksVectors: boolean;
}

/** Searches the catalog. Each caller gets the very answer that a catalog holding only their views would give. */
export class SearchIndex {
  private readonly documents = new Documents();
  private readonly scorer = new Bm25f(this.documents);
  private readonly domainDocs: DomainDocs;
  private readonly visibleDocsCache: VisibleDocsCache;

  constructor(views: Views, listener?: DocumentListener) {
    this.domainDocs = new DomainDocs(views, this.documents, listener);
    this.visibleDocsCache = new VisibleDocsCache(this.documents, this.domainDocs);
  }

  /** How many documents it holds, for all audiences together. */
  get size(): number {
    return this.documents.size;
  }

  /** Must follow each change to a domain, before the next search. */
  refresh(orgId: string): void {
    finish(this.refreshInSteps(orgId));
  }

  /**
   * Like `refresh`, but can be paused, since a large domain takes half a second. Nothing else may use the index until
   * the last step.
   */
  *refreshInSteps(orgId: string): Steps {
    this.visibleDocsCache.forget(orgId);
    yield* this.domainDocs.refresh(orgId);
  }

  search(caller: Caller, query: Query, { limit, offset = 0, facets, closeness }: SearchOptions): Found {
    const run = this.run(caller, query);
    const ranked = closeness ? run.byWordsAndMeaning(offset + limit, closeness) : run.byWords(offset + limit);
    const hits = ranked.slice(offset).map(({ doc, score }) => {
      const capability = this.documents.get(doc);
      return { capability, score, snippet: snippetFor(capability, run.expansion.terms) };
    });
    const { total, expansion } = run;
    const lacksVectors = closeness?.covers(run.allowed) === false;
    return {
      hits,
      total,
      lacksVectors,
      corrections: expansion.corrections,
      facets: facets ? facetsOf(run.everyMatch()) : undefined,
    };
  }

  /** The visible servers that declare a search tool and pass the query's filters, the likeliest first. */
  liveServers(caller: Caller, query: Query, closeness?: Closeness): Capability[] {
    return likelyServers(this.documents, this.run(caller, query), query, closeness);
  }

  private run(caller: Caller, query: Query): SearchRun {
    return new SearchRun(this.documents, this.scorer, this.visibleDocsCache.of(caller), query);
  }
}
