import { Inject, Injectable } from '@nestjs/common';
import type { SearchQuery, SearchResult, SearchResults } from '#client/schemas';
import { withAge } from '#manifest';
import { admitsKind, type Hit, parseQuery, type Query, unquoted } from '#search';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Embeddings, PARTIAL_NOTICE } from '../embeddings/embeddings.js';
import { FanOut, LIVE_KIND } from '../live/fan-out.js';
import { mergeByRank } from '../live/merge-by-rank.js';
import type { Requester } from '../live/requester.js';
import { Indexer } from './indexer.js';

/** The part of a live search's deadline that embedding the query may use up. */
const MEANING_SHARE = 0.25;
const UNQUOTED_NOTICE = 'No entry holds that sentence, so it was searched without its quotes.';

/** Answers a search from the index's words, the embeddings' meaning and, if asked, the teams' own servers. */
@Injectable()
export class SearchService {
  constructor(
    private readonly indexer: Indexer,
    private readonly embeddings: Embeddings,
    private readonly fanOut: FanOut,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async search(
    requester: Requester,
    { q, limit, cursor, live, deadline_ms, facets }: SearchQuery,
  ): Promise<SearchResults> {
    const written = parseQuery(q);
    const loosened = await this.loosen(requester, written);
    const query = loosened ?? written;
    const offset = Number(cursor ?? 0);
    const asksServers = live && offset === 0 && query.text !== '' && admitsKind(query.root, LIVE_KIND);
    const deadlineMs = deadline_ms ?? this.settings.live.deadlineMs;
    const start = performance.now();
    const meaningDeadline = asksServers ? start + deadlineMs * MEANING_SHARE : undefined;
    const { closeness, notice } = query.isLoose ? await this.embeddings.interpret(query.text, meaningDeadline) : {};
    const spentMs = performance.now() - start;
    const { found, servers } = await this.indexer.read((index) => ({
      found: index.search(requester.caller, query, { limit, offset, facets, closeness }),
      servers: asksServers ? index.liveServers(requester.caller, query, closeness) : [],
    }));

    let results = found.hits.map(toResult);
    let sources: SearchResults['sources'] = [];
    if (servers.length > 0) {
      const asked = await this.fanOut.ask(requester, { text: query.text, servers, limit, deadlineMs, spentMs });
      results = mergeByRank(results, asked.answers, limit);
      sources = asked.sources;
    }
    const nextOffset = offset + results.filter(({ source }) => source === 'index').length;
    return {
      results,
      sources,
      total: found.total,
      mode: closeness ? 'hybrid' : 'lexical',
      notice:
        [loosened && UNQUOTED_NOTICE, found.lacksVectors ? PARTIAL_NOTICE : notice].filter(Boolean).join(' ') ||
        undefined,
      corrections: found.corrections.size > 0 ? Object.fromEntries(found.corrections) : undefined,
      facets: found.facets,
      next_cursor: nextOffset < found.total ? String(nextOffset) : undefined,
    };
  }

  /** Drops the quotes from a sentence that no entry holds, since its words give a better answer than nothing. */
  private async loosen({ caller }: Requester, query: Query): Promise<Query | undefined> {
    const words = unquoted(query);
    return words && this.indexer.read((index) => (index.search(caller, query, { limit: 1 }).total ? undefined : words));
  }
}

function toResult({ capability, score, snippet }: Hit): SearchResult {
  const { id, kind, org_id, server, name, description, tags, uri, deprecated } = capability;
  const { endpoint, auth_required, scopes, status, status_reason, entry, page, version } = capability;
  return {
    id,
    kind,
    org_id,
    server,
    name,
    description,
    score: Number(score.toPrecision(4)),
    source: 'index',
    snippet,
    endpoint,
    auth_required,
    scopes,
    status,
    status_reason,
    deprecated,
    tags,
    uri,
    entry,
    page,
    version,
    origin: withAge(capability.origin, Date.now()),
    cross_origin: capability.cross_origin,
  };
}
