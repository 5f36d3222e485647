import { Injectable } from '@nestjs/common';
import { type Domain, type Observation, probedServers, type Server, type Texts } from '#manifest';
import type { CopiedDomain } from './copied-domain.js';
import { ServerHistories, type StoredHistories } from './server-histories.js';

export interface CatalogDomain {
  orgId: string;
  grantedHosts: string[];
  requiresCertificate: boolean;
  /** Absent until the first publish. */
  published?: Domain;
  /** Absent in a snapshot from a release that kept no server histories. */
  servers?: StoredHistories;
  /** A retired domain keeps only the history of its servers. */
  isRetired?: true;
}

interface VersionedDomain extends CatalogDomain {
  version: number;
}

/**
 * Every domain in memory, hidden entries included. Only the code that fills it, or that acts on every server, may
 * import it. Whatever answers a caller uses `Catalog`.
 */
@Injectable()
export class CatalogStore {
  private readonly domains = new Map<string, VersionedDomain>();
  /** Peers' domains. One is served only while no local domain has its id. */
  private readonly copies = new Map<string, CopiedDomain>();
  private readonly hosts = new Map<string, string>();
  private readonly observations = new Map<string, Map<string, Observation>>();
  private readonly histories = new Map<string, { domain: CatalogDomain; servers: ServerHistories }>();
  private readonly listeners: ((orgId: string) => void)[] = [];
  private sortedIds?: string[];
  private sortedServerOrgIds?: string[];
  private changeCount = 0;

  /** Differs whenever any domain has changed. */
  get version(): number {
    return this.changeCount;
  }

  get size(): number {
    return this.domains.size;
  }

  /** The listener is called in the middle of a change, so it should only take note. */
  onChange(listener: (orgId: string) => void): void {
    this.listeners.push(listener);
  }

  orgIds(): readonly string[] {
    return (this.sortedIds ??= this.withCopies(this.domains.keys()));
  }

  /** The org ids, with retired domains whose servers still have a history. The array changes only when the ids do. */
  serverOrgIds(): readonly string[] {
    return (this.sortedServerOrgIds ??= this.withCopies(this.histories.keys()));
  }

  /** The local domains, retired ones included. */
  historyIds(): string[] {
    return [...this.histories.keys()];
  }

  orgIdAt(host: string): string | undefined {
    return this.hosts.get(host);
  }

  /** A domain of this registry, as opposed to a peer's. */
  local(orgId: string): CatalogDomain | undefined {
    return this.domains.get(orgId);
  }

  /** The local domain of this id, or else a peer's. Its version changes whenever its views may. */
  served(orgId: string): Pick<VersionedDomain, 'published' | 'version'> | undefined {
    return this.domains.get(orgId) ?? this.copies.get(orgId);
  }

  /** A peer's domain, unless a local one has its id. */
  servedCopy(orgId: string): CopiedDomain | undefined {
    return this.domains.has(orgId) ? undefined : this.copies.get(orgId);
  }

  historiesOf(orgId: string): ServerHistories | undefined {
    return this.histories.get(orgId)?.servers;
  }

  storedServersOf(orgId: string): StoredHistories | undefined {
    return this.histories.get(orgId)?.domain.servers;
  }

  probedServersOf(orgId: string): { revision: number; servers: Server[] } | undefined {
    const published = this.domains.get(orgId)?.published;
    return published && { revision: published.revision ?? 0, servers: probedServers(published.manifest) };
  }

  observationsIn(orgId: string): Map<string, Observation> | undefined {
    return this.observations.get(orgId);
  }

  observationOf(orgId: string, server: string): Observation | undefined {
    return this.observations.get(orgId)?.get(server);
  }

  /** The texts that are loaded already, by digest, so that no file is read twice. */
  textsIn(orgId: string): Texts {
    const byEntry = Object.values(this.domains.get(orgId)?.published?.texts ?? {});
    return Object.fromEntries(byEntry.flatMap((texts) => Object.entries(texts)));
  }

  /** The local domains, retired ones included, as the snapshot keeps them. */
  all(): CatalogDomain[] {
    return [...this.histories.values()].map(({ domain }) => domain);
  }

  observe(orgId: string, server: string, observation: Observation | undefined): void {
    const servers = this.observations.get(orgId) ?? new Map<string, Observation>();
    if (observation) servers.set(server, observation);
    else servers.delete(server);
    if (servers.size > 0) this.observations.set(orgId, servers);
    else this.observations.delete(orgId);

    const domain = this.domains.get(orgId);
    if (domain) domain.version = this.changed(orgId);
  }

  /** Swaps in the given domains for those named, in one step, so that no read sees half a change. */
  replace(orgIds: readonly string[], domains: CatalogDomain[]): void {
    const sizeBefore = this.domains.size;
    const served = domains.filter((domain) => !domain.isRetired);
    const allKnown = served.every((domain) => this.domains.has(domain.orgId));
    this.replaceHistories(orgIds, domains);
    for (const orgId of orgIds) this.remove(orgId);
    for (const domain of served) {
      this.domains.set(domain.orgId, { ...domain, version: this.changed(domain.orgId) });
      for (const host of domain.published?.hosts ?? []) this.hosts.set(host, domain.orgId);
    }
    if (!allKnown || this.domains.size !== sizeBefore) this.sortedIds = undefined;
  }

  /** Like `replace`, for peers' domains. */
  replaceCopies(orgIds: readonly string[], copies: CopiedDomain[]): void {
    if (orgIds.length === 0) return;
    for (const orgId of orgIds) {
      if (this.copies.delete(orgId)) this.changed(orgId);
    }
    for (const copy of copies) {
      const { org_id } = copy.published.manifest;
      this.copies.set(org_id, copy);
      copy.version = this.changed(org_id);
    }
    this.sortedIds = this.sortedServerOrgIds = undefined;
  }

  private withCopies(localIds: Iterable<string>): string[] {
    return [...new Set([...localIds, ...this.copies.keys()])].toSorted();
  }

  private replaceHistories(orgIds: readonly string[], domains: CatalogDomain[]): void {
    const sizeBefore = this.histories.size;
    const allKnown = domains.every((domain) => this.histories.has(domain.orgId));
    for (const orgId of orgIds) this.histories.delete(orgId);
    for (const domain of domains) {
      const { orgId, requiresCertificate, published, servers } = domain;
      this.histories.set(orgId, {
        domain,
        servers: new ServerHistories(orgId, requiresCertificate, published?.manifest, servers),
      });
    }
    if (!allKnown || this.histories.size !== sizeBefore) this.sortedServerOrgIds = undefined;
  }

  private remove(orgId: string): void {
    for (const host of this.domains.get(orgId)?.published?.hosts ?? []) {
      // The host may have moved to a domain that was refreshed first.
      if (this.hosts.get(host) === orgId) this.hosts.delete(host);
    }
    this.domains.delete(orgId);
    this.changed(orgId);
  }

  /** Returns the new version. */
  private changed(orgId: string): number {
    for (const listener of this.listeners) listener(orgId);
    return ++this.changeCount;
  }
}
