import { Injectable } from '@nestjs/common';
import type { DomainDetail, DomainList, DomainsQuery, DomainSummary, ListedDomain } from '#client/schemas';
import { type Caller, type EntryView, isAsset, type View, withAge } from '#manifest';
import { toPage } from '../../platform/http/paging.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { refusalOfView } from '../../state/catalog/refusal-of-view.js';

/** Answers questions about domains from memory, as far as the caller may know. */
@Injectable()
export class DomainDirectory {
  constructor(private readonly catalog: Catalog) {}

  list(caller: Caller, { cursor = '', limit, q = '', counts }: DomainsQuery): DomainList {
    const text = q.trim().toLowerCase();
    const found: ListedDomain[] = [];
    for (const orgId of this.catalog.orgIds()) {
      if (found.length > limit) break;
      if (orgId <= cursor) continue;
      // Building every domain's view for a filter would hold up other requests.
      if (text && !orgId.toLowerCase().includes(text) && !this.catalog.hasHostContaining(orgId, text)) continue;
      const view = this.catalog.view(caller, orgId);
      const summary = this.summarize(caller, orgId, view);
      if (summary && mentions(summary, text)) found.push(counts ? { ...summary, ...countsIn(view) } : summary);
    }
    const { items, next_cursor } = toPage(found, limit, (domain) => domain.org_id);
    return { domains: items, next_cursor };
  }

  detail(caller: Caller, orgId: string): DomainDetail {
    const view = this.catalog.view(caller, orgId);
    const summary = this.summarize(caller, orgId, view);
    if (!summary) throw refusalOfView(this.catalog, caller, orgId);
    return { ...summary, entries: view?.entries.map(withoutContent) ?? [] };
  }

  summary(caller: Caller, orgId: string): DomainSummary {
    const { entries: _entries, ...summary } = this.detail(caller, orgId);
    return summary;
  }

  private summarize(caller: Caller, orgId: string, view: View | undefined): DomainSummary | undefined {
    const setup = this.catalog.setupFor(caller, orgId);
    if (!view && !setup) return undefined;
    return {
      org_id: orgId,
      description: view?.description,
      contact: view?.contact,
      hosts: view?.hosts ?? [],
      granted_hosts: setup?.grantedHosts,
      require_certificate: setup?.requiresCertificate,
      revision: view?.revision,
      origin: withAge(view?.origin, Date.now()),
    };
  }
}

function mentions({ org_id, hosts, granted_hosts = [] }: DomainSummary, text: string): boolean {
  return [org_id, ...hosts, ...granted_hosts].some((name) => name.toLowerCase().includes(text));
}

function countsIn(view: View | undefined): Pick<ListedDomain, 'counts' | 'servers_down'> {
  const counts: Record<string, number> = {};
  let down = 0;
  for (const entry of view?.entries ?? []) {
    counts[entry.kind] = (counts[entry.kind] ?? 0) + 1;
    if (entry.kind !== 'server') continue;
    if (entry.tools.length > 0) counts.tool = (counts.tool ?? 0) + entry.tools.length;
    if (entry.status === 'down') down++;
  }
  return { counts, servers_down: down };
}

/** A docs folder's outline and text can be megabytes, and have routes of their own. */
function withoutContent(entry: EntryView): EntryView {
  if (!isAsset(entry) || !entry.files) return entry;
  return { ...entry, files: entry.files.filter((file) => file.main), content: undefined, texts: undefined };
}
