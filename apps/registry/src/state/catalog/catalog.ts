import { Injectable } from '@nestjs/common';
import {
  ADMIN_SCOPE,
  audienceOf,
  type Caller,
  lacksRequiredCredentials,
  hasScope,
  isMember,
  isOwner,
  type View,
  viewFor,
} from '#manifest';
import { type CatalogDomain, CatalogStore } from './catalog-store.js';
import type { ServerHistory } from './server-history.js';

/** What an admin has set for a domain. */
export type DomainSetup = Pick<CatalogDomain, 'grantedHosts' | 'requiresCertificate'>;

/** The catalog as features read it. A domain's content leaves it only as a caller's view. */
@Injectable()
export class Catalog {
  constructor(private readonly store: CatalogStore) {}

  /** Differs whenever any domain has changed. */
  get version(): number {
    return this.store.version;
  }

  /** How many domains this registry has, without its peers'. */
  get size(): number {
    return this.store.size;
  }

  /** The listener is called in the middle of a change, so it should only take note. */
  onChange(listener: (orgId: string) => void): void {
    this.store.onChange(listener);
  }

  /** Sorted, hidden ones included. Show an id only to a caller who has a view of it. */
  orgIds(): readonly string[] {
    return this.store.orgIds();
  }

  /** The same, with the retired domains whose servers still have a history. */
  serverOrgIds(): readonly string[] {
    return this.store.serverOrgIds();
  }

  orgIdAt(host: string): string | undefined {
    return this.store.orgIdAt(host);
  }

  /** Whether the id belongs to a domain of this registry, as opposed to a peer's. */
  isLocal(orgId: string): boolean {
    return this.store.local(orgId) !== undefined;
  }

  /** False for a peer's domain, so that one which a caller cannot see is refused like one that does not exist. */
  isPublished(orgId: string): boolean {
    return this.store.local(orgId)?.published !== undefined;
  }

  /** Whether any host of the domain contains the text. It ignores the caller, so use it only to rule a domain out. */
  hasHostContaining(orgId: string, text: string): boolean {
    const served = this.store.served(orgId)?.published?.hosts ?? [];
    const granted = this.store.local(orgId)?.grantedHosts ?? [];
    return [...served, ...granted].some((host) => host.toLowerCase().includes(text));
  }

  /** Whether the domain demands both a certificate and a token, and the caller lacks one. */
  lacksRequiredCredentials(caller: Caller, orgId: string): boolean {
    return lacksRequiredCredentials(caller, this.store.local(orgId) ?? {});
  }

  /** Whether the caller is a member of the domain's team, and has shown all that it demands. */
  speaksFor(caller: Caller, orgId: string): boolean {
    return isMember(caller, orgId) && !this.lacksRequiredCredentials(caller, orgId);
  }

  view(caller: Caller, orgId: string): View | undefined {
    const published = this.store.served(orgId)?.published;
    return published && viewFor(caller, { ...published, observations: this.store.observationsIn(orgId) });
  }

  /** A cache key that stays the same only while this caller's view of this domain does. */
  viewKey(caller: Caller, orgId: string): string | undefined {
    const domain = this.store.served(orgId);
    return domain?.published && `${domain.version} ${audienceOf(caller, domain.published)}`;
  }

  /** For owners, even before the first publish. Admins get it without a certificate that the domain demands. */
  setupFor(caller: Caller, orgId: string): DomainSetup | undefined {
    const isAdmitted = hasScope(caller, ADMIN_SCOPE) || !this.lacksRequiredCredentials(caller, orgId);
    const domain = isAdmitted && isOwner(caller, orgId) ? this.store.local(orgId) : undefined;
    return domain && { grantedHosts: domain.grantedHosts, requiresCertificate: domain.requiresCertificate };
  }

  /** The versions of a domain's servers, present and removed, as far as the caller may know them. */
  serverHistories(caller: Caller, orgId: string): ServerHistory[] {
    const copied = this.store.servedCopy(orgId)?.serversSeenBy(caller);
    if (copied?.length) return copied;
    return this.store.historiesOf(orgId)?.seenBy(caller) ?? [];
  }
}
