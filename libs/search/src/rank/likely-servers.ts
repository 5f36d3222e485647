import type { Capability } from '#manifest';
import type { Documents } from '../index/documents.js';
import { LIVE_LABEL } from '../index/labels.js';
import type { Closeness } from '../meaning/types.js';
import { type Clause, leavesOf, mayMatch } from '../query/clause.js';
import type { Matcher } from '../query/matcher.js';
import type { Query } from '../query/parse.js';
import type { SearchRun } from './search-run.js';

const HITS_CONSIDERED = 500;

/**
 * The servers to ask in a live search: first those whose entries match best, then those whose domain's entries do, then
 * by meaning.
 */
export function likelyServers(documents: Documents, run: SearchRun, query: Query, closeness?: Closeness): Capability[] {
  const best = new Map<string, number>();
  for (const { doc, score } of run.byWords(HITS_CONSIDERED)) {
    const { org_id, server } = documents.get(doc);
    for (const key of [org_id, `${org_id}/${server ?? ''}`]) if (!best.has(key)) best.set(key, score);
  }
  return Array.from(serversWithin(query.root, run.matcher), (doc) => {
    const server = documents.get(doc);
    const [own = 0, domain = 0] = [best.get(`${server.org_id}/${server.name}`), best.get(server.org_id)];
    return { server, own, domain, close: closeness?.of(doc) ?? 0 };
  })
    .toSorted(
      (a, b) => b.own - a.own || b.domain - a.domain || b.close - a.close || (a.server.id < b.server.id ? -1 : 1),
    )
    .map(({ server }) => server);
}

/**
 * The live servers that pass the query's filters. Words and `kind:` apply to a server's answers, so they exclude no
 * server.
 */
function serversWithin(root: Clause, matcher: Matcher): Int32Array {
  const filters = leavesOf(root).filter((leaf) => leaf.type === 'filter' && leaf.field !== 'kind');
  const meeting = new Map(filters.map((filter) => [filter, matcher.matchAll([filter])]));
  const servers = matcher.matchAll([]).and(matcher.labelled(LIVE_LABEL));
  return servers.toArray().filter((doc) => mayMatch(root, (filter) => meeting.get(filter)?.has(doc)));
}
