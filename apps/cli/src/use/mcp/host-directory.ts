import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CapabilityDetail,
  type DomainDetail,
  type DomainList,
  type DomainSummary,
  ProblemError,
  type SearchRequest,
  type SearchResults,
} from '#client';
import { ANONYMOUS, capabilityIn, orgIdIn, type View } from '#manifest';
import type { Directory } from '#mcp';
import { parseQuery, SearchIndex, unquoted } from '#search';
import type { AddressClass } from '../../shared/hosts/address-class.js';
import type { HostCopy } from './host-copy.js';

/** How long a request waits for a host, once there is something to answer from. */
const MAX_WAIT_MS = 2000;

/** The catalogs of some hosts, in memory, with no registry. A request refreshes the copies that are due. */
export class HostDirectory implements Directory {
  private domains = new Map<string, { view: View; host: HostCopy; version: number }>();
  private merged: View[][] = [];
  private version = 0;
  private readonly awaited = new WeakSet<Promise<void>>();
  private readonly index = new SearchIndex({
    view: (_, orgId) => this.domains.get(orgId)?.view,
    viewKey: (_, orgId) => this.domains.get(orgId)?.version.toString(),
  });

  constructor(
    private readonly hosts: HostCopy[],
    private readonly note: (line: string) => void,
  ) {}

  async search({ q, limit = 10, cursor = '0' }: SearchRequest): Promise<SearchResults> {
    if (!/^\d{1,7}$/.test(cursor)) throw problem(400, 'request_invalid', 'The cursor must come from the page before.');
    await this.refresh();
    const [query, offset] = [parseQuery(q), Number(cursor)];
    let found = this.index.search(ANONYMOUS, query, { limit, offset });
    const words = found.total === 0 && unquoted(query);
    if (words) found = this.index.search(ANONYMOUS, words, { limit, offset });

    const { hits, total, corrections } = found;
    const unread = this.hosts.filter((host) => !host.hasCopy).map((host) => host.url.host);
    return {
      results: hits.map(({ capability: { text: _text, ...capability }, score, snippet }) =>
        Object.assign(capability, { score, snippet, source: 'index' as const }),
      ),
      sources: [],
      total,
      mode: 'lexical',
      notice: unread.length > 0 ? `These hosts could not be read: ${unread.join(', ')}.` : undefined,
      corrections: corrections.size > 0 ? Object.fromEntries(corrections) : undefined,
      next_cursor: offset + hits.length < total ? String(offset + hits.length) : undefined,
    };
  }

  async getCapability(id: string): Promise<CapabilityDetail> {
    await this.refresh();
    const view = this.domains.get(orgIdIn(id) ?? '')?.view;
    const capability = view && capabilityIn(view, id);
    if (!capability) throw problem(404, 'capability_not_found', `None of the hosts lists the id "${id}".`);
    return { ...capability, text: undefined };
  }

  async getDomain(orgId: string): Promise<DomainDetail> {
    await this.refresh();
    const view = this.domains.get(orgId)?.view;
    if (!view) throw problem(404, 'domain_not_found', `None of the hosts lists the domain "${orgId}".`);
    return { ...summaryOf(view), entries: view.entries };
  }

  async listDomains({ cursor = '', limit = 100 }: { cursor?: string; limit?: number }): Promise<DomainList> {
    await this.refresh();
    const rest = [...this.domains.keys()].filter((orgId) => orgId > cursor).toSorted();
    const domains = rest.slice(0, limit).map((orgId) => summaryOf(this.domains.get(orgId)!.view));
    return { domains, next_cursor: rest.length > limit ? rest[limit - 1] : undefined };
  }

  listContents(): Promise<never> {
    return this.readContent();
  }

  readContent(): Promise<never> {
    const detail = 'Only a registry holds content. get_capability gives the address of the source, if there is one.';
    return Promise.reject(problem(404, 'capability_not_found', detail));
  }

  /** The address class of the host that lists this domain. */
  addressClassOf(orgId: string): AddressClass {
    return this.domains.get(orgId)?.host.addressClass ?? 'public';
  }

  private async refresh(): Promise<void> {
    const pendingReads = this.hosts.flatMap((host) => host.refresh() ?? []);
    // A host that hangs delays one request, and not each one until it times out.
    const fresh = pendingReads.filter((pendingRead) => !this.awaited.has(pendingRead));
    if (fresh.length > 0) await Promise.race([Promise.all(fresh), sleep(MAX_WAIT_MS, undefined, { ref: false })]);
    for (const pendingRead of fresh) this.awaited.add(pendingRead);
    if (!this.hosts.some((host) => host.hasCopy)) await Promise.all(pendingReads);
    if (!this.hosts.some((host) => host.hasCopy)) {
      const names = this.hosts.map((host) => host.url.host).join(', ');
      throw problem(502, 'unreachable', `No catalog could be read from ${names}. "frontdesk discover" says why.`);
    }
    if (this.hosts.some((host, index) => host.views !== this.merged[index])) this.merge();
  }

  private merge(): void {
    const before = this.domains;
    this.domains = new Map();
    this.merged = this.hosts.map((host) => host.views);
    for (const host of this.hosts) {
      for (const view of host.views) {
        const [taken, known] = [this.domains.get(view.org_id), before.get(view.org_id)];
        if (taken) this.note(`warning: ${view.org_id} is read from ${taken.host.url.host}, not from ${host.url.host}.`);
        else this.domains.set(view.org_id, known?.view === view ? known : { view, host, version: ++this.version });
      }
    }
    for (const orgId of new Set([...before.keys(), ...this.domains.keys()])) {
      if (before.get(orgId) !== this.domains.get(orgId)) this.index.refresh(orgId);
    }
  }
}

function summaryOf({ org_id, description, contact, hosts, origin }: View): DomainSummary {
  return { org_id, description, contact, hosts, origin };
}

function problem(status: number, code: string, detail: string): ProblemError {
  return new ProblemError({ type: 'about:blank', title: code, status, code, detail });
}
