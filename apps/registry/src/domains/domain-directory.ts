import { Injectable } from '@nestjs/common';
import type { DomainDetail, DomainList, DomainSummary, PageQuery } from '#client/schemas';
import { ADMIN_SCOPE, type Caller, type EntryView, hasScope, isAsset, isOwner, type View, withAge } from '#manifest';
import { Catalog } from '../catalog/catalog.js';
import { toPage } from '../http/paging.js';
import { refusalOfView } from './refusal-of-view.js';

/** Answers questions about domains from memory, as far as the caller may know. */
@Injectable()
export class DomainDirectory {
  constructor(private readonly catalog: Catalog) {}

  list(caller: Caller, { cursor = '', limit }: PageQuery): DomainList {
    const found: DomainSummary[] = [];
    for (const orgId of this.catalog.orgIds()) {
      if (found.length > limit) break;
      const summary = orgId > cursor && this.summarize(caller, orgId, this.catalog.view(caller, orgId));
      if (summary) found.push(summary);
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

  /** Owners also see a domain that has published nothing yet, and admins one whose demand they do not meet. */
  private summarize(caller: Caller, orgId: string, view: View | undefined): DomainSummary | undefined {
    const isAdmitted = hasScope(caller, ADMIN_SCOPE) || !this.catalog.demandsMoreOf(caller, orgId);
    const setup = isAdmitted && isOwner(caller, orgId) ? this.catalog.setupOf(orgId) : undefined;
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

/** A docs folder's outline and text can be megabytes, and have routes of their own. */
function withoutContent(entry: EntryView): EntryView {
  if (!isAsset(entry) || !entry.files) return entry;
  return { ...entry, files: entry.files.filter((file) => file.main), content: undefined, texts: undefined };
}
