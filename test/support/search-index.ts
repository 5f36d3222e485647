import { ANONYMOUS, audienceOf, type Caller, type Domain, type Observation, viewFor } from '#manifest';
import { type DocumentListener, parseQuery, SearchIndex, type SearchOptions } from '#search';
import { accepted } from './manifest/compiled.js';

/** A search index over a catalog in memory, with no service around it. */
export function openIndex(listener?: DocumentListener) {
  const domains = new Map<string, Domain>();
  const index = new SearchIndex(
    {
      view: (caller, orgId) => viewFor(caller, domains.get(orgId)!),
      viewKey: (caller, orgId) => domains.get(orgId) && audienceOf(caller, domains.get(orgId)!),
    },
    listener,
  );
  const set = (orgId: string, domain: Domain | undefined) => {
    if (domain) domains.set(orgId, domain);
    else domains.delete(orgId);
    index.refresh(orgId);
  };
  const search = (q: string, caller: Caller = ANONYMOUS, options: Partial<SearchOptions> = {}) =>
    index.search(caller, parseQuery(q), { limit: 10, ...options });
  return {
    index,
    domains,
    set,
    search,
    /** Public, unless the manifest says otherwise. */
    publish(orgId: string, source: object, observations: Record<string, Observation> = {}) {
      const { manifest } = accepted(JSON.stringify({ visibility: 'public', ...source }), { defaultOrgId: orgId });
      set(orgId, { manifest, hosts: [], observations: new Map(Object.entries(observations)) });
    },
    names: (q: string, caller?: Caller, options?: Partial<SearchOptions>) =>
      search(q, caller, options).hits.map(({ capability }) => capability.name),
  };
}
