import { Injectable } from '@nestjs/common';
import {
  audienceOf,
  type Caller,
  demandsMoreOf,
  type Domain,
  isMember,
  type Observation,
  probedServers,
  type Server,
  type Texts,
  type View,
  viewFor,
} from '#manifest';
import type { CopiedDomain } from './copied-domain.js';
import type { ServerHistory } from './server-history.js';
import { ServerLedger, type StoredHistories } from './server-ledger.js';

export interface CatalogDomain {
  orgId: string;
  grantedHosts: string[];
  requiresCertificate: boolean;
  /** Absent until the first publish. */
  published?: Domain;
  /** Absent in a snapshot of the release before. */
  servers?: StoredHistories;
  /** All that is left of it then is the history of its servers. */
  isRetired?: true;
}

interface Slot extends CatalogDomain {
  version: number;
}

/** Every domain, in memory. Its content leaves only as a caller's view. */
@Injectable()
export class Catalog {
  private domains = new Map<string, Slot>();
  /** Peers' domains. One is served only while no local domain has its id. */
  private readonly copies = new Map<string, CopiedDomain>();
  private hosts = new Map<string, string>();
  private readonly observations = new Map<string, Map<string, Observation>>();
  private readonly ledgers = new Map<string, { domain: CatalogDomain; ledger: ServerLedger }>();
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

  /** With the retired domains whose servers still have a history. It is the same array until one comes or goes. */
  serverOrgIds(): readonly string[] {
    return (this.sortedServerOrgIds ??= this.withCopies(this.ledgers.keys()));
  }

  /** Only for the loader: the local domains, retired ones included. */
  ledgerIds(): string[] {
    return [...this.ledgers.keys()];
  }

  orgIdAt(host: string): string | undefined {
    return this.hosts.get(host);
  }

  /** Whoever may see them, so only for ruling a domain out. */
  hostsOf(orgId: string): string[] {
    return [...(this.served(orgId)?.published?.hosts ?? []), ...(this.setupOf(orgId)?.grantedHosts ?? [])];
  }

  /** What admins have set for a domain. */
  setupOf(orgId: string): Pick<CatalogDomain, 'grantedHosts' | 'requiresCertificate'> | undefined {
    return this.domains.get(orgId);
  }

  /** Whether the domain demands both a certificate and a token, and the caller lacks one. */
  demandsMoreOf(caller: Caller, orgId: string): boolean {
    return demandsMoreOf(caller, this.domains.get(orgId) ?? {});
  }

  /** Whether the caller is a member of the domain's team, and has shown all that it demands. */
  speaksFor(caller: Caller, orgId: string): boolean {
    return isMember(caller, orgId) && !this.demandsMoreOf(caller, orgId);
  }

  /** In this registry, so a peer's domain that a caller cannot see is refused like one that does not exist. */
  isPublished(orgId: string): boolean {
    return this.domains.get(orgId)?.published !== undefined;
  }

  view(caller: Caller, orgId: string): View | undefined {
    const published = this.served(orgId)?.published;
    return published && viewFor(caller, { ...published, observations: this.observations.get(orgId) });
  }

  /** The versions of a domain's servers, present and removed, as far as the caller may know them. */
  serverHistories(caller: Caller, orgId: string): ServerHistory[] {
    const copy = this.domains.has(orgId) ? undefined : this.copies.get(orgId);
    const copied = copy?.serversSeenBy(caller);
    if (copied?.length) return copied;
    return this.ledgers.get(orgId)?.ledger.seenBy(caller) ?? [];
  }

  /** A cache key that stays the same only while this caller's view of this domain does. */
  viewKey(caller: Caller, orgId: string): string | undefined {
    const slot = this.served(orgId);
    return slot?.published && `${slot.version} ${audienceOf(caller, slot.published)}`;
  }

  /** For the probes, which see every server. Nothing of it may be shown to a caller. */
  probedIn(orgId: string): { revision: number; servers: Server[] } | undefined {
    const published = this.domains.get(orgId)?.published;
    return published && { revision: published.revision ?? 0, servers: probedServers(published.manifest) };
  }

  /** Likewise only for the probes. */
  observationOf(orgId: string, server: string): Observation | undefined {
    return this.observations.get(orgId)?.get(server);
  }

  /** Only for the loader, which need not read a file twice. */
  textsIn(orgId: string): Texts {
    const byEntry = Object.values(this.domains.get(orgId)?.published?.texts ?? {});
    return Object.fromEntries(byEntry.flatMap((texts) => Object.entries(texts)));
  }

  /** Likewise only for the loader. */
  storedServersOf(orgId: string): StoredHistories | undefined {
    return this.ledgers.get(orgId)?.domain.servers;
  }

  /** Only for the snapshot. */
  unfiltered(): CatalogDomain[] {
    return [...this.ledgers.values()].map(({ domain }) => domain);
  }

  observe(orgId: string, server: string, observation: Observation | undefined): void {
    const servers = this.observations.get(orgId) ?? new Map<string, Observation>();
    if (observation) servers.set(server, observation);
    else servers.delete(server);
    if (servers.size > 0) this.observations.set(orgId, servers);
    else this.observations.delete(orgId);

    const slot = this.domains.get(orgId);
    if (slot) slot.version = this.changed(orgId);
  }

  /** Swaps in the given domains for those named, in one step, so that no read sees half a change. */
  replace(orgIds: readonly string[], domains: CatalogDomain[]): void {
    const sizeBefore = this.domains.size;
    const served = domains.filter((domain) => !domain.isRetired);
    const allKnown = served.every((domain) => this.domains.has(domain.orgId));
    this.replaceLedgers(orgIds, domains);
    for (const orgId of orgIds) this.remove(orgId);
    for (const domain of served) {
      this.domains.set(domain.orgId, { ...domain, version: this.changed(domain.orgId) });
      for (const host of domain.published?.hosts ?? []) this.hosts.set(host, domain.orgId);
    }
    if (!allKnown || this.domains.size !== sizeBefore) this.sortedIds = undefined;
  }

  /** The same for peers' domains. */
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

  private served(orgId: string): Pick<Slot, 'published' | 'version'> | undefined {
    return this.domains.get(orgId) ?? this.copies.get(orgId);
  }

  private withCopies(localIds: Iterable<string>): string[] {
    return [...new Set([...localIds, ...this.copies.keys()])].toSorted();
  }

  private replaceLedgers(orgIds: readonly string[], domains: CatalogDomain[]): void {
    const sizeBefore = this.ledgers.size;
    const allKnown = domains.every((domain) => this.ledgers.has(domain.orgId));
    for (const orgId of orgIds) this.ledgers.delete(orgId);
    for (const domain of domains) {
      const { orgId, requiresCertificate, published, servers } = domain;
      this.ledgers.set(orgId, {
        domain,
        ledger: new ServerLedger(orgId, requiresCertificate, published?.manifest, servers),
      });
    }
    if (!allKnown || this.ledgers.size !== sizeBefore) this.sortedServerOrgIds = undefined;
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
