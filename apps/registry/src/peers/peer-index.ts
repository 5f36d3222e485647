import { Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { guardOf, shownUrl } from '../platform/settings/peer-settings.js';
import { CatalogStore } from '../state/catalog/catalog-store.js';
import { CopiedDomain } from '../state/catalog/copied-domain.js';
import { isSame } from '../state/catalog/server-history.js';
import { ChangeFollower } from '../state/change-log/change-follower.js';
import type { Projection } from '../state/change-log/change.js';
import { type KnownPeer, loadPeer, type PeerRecord, type StoredDomain } from '../state/records/peer-records.js';

/** In the snapshot, each peer's record is followed by its domains. */
type Saved = PeerRecord | StoredDomain;

/** Keeps every peer's copy in memory, and gives the catalog one domain for each org id. */
@Injectable()
export class PeerIndex implements Projection<Saved> {
  readonly topic = 'peer';
  /** Oldest first. The first peer that has an org id serves it, so adding a peer takes nothing from another. */
  private peers: KnownPeer[] = [];

  constructor(
    private readonly database: Database,
    private readonly catalog: CatalogStore,
    follower: ChangeFollower,
  ) {
    follower.register(this);
  }

  all(): readonly KnownPeer[] {
    return this.peers;
  }

  named(name: string): KnownPeer | undefined {
    return this.peers.find(({ settings }) => settings.name === name);
  }

  /** The peer whose domain of this id is served, unless a local one has the id. */
  ownerOf(orgId: string): KnownPeer | undefined {
    return this.peers.find(({ domains }) => domains.has(orgId));
  }

  async loadAll(): Promise<void> {
    const loaded: KnownPeer[] = [];
    for (const row of await this.database.peer.findMany()) loaded.push(await loadPeer(this.database, row));
    this.replace(loaded);
  }

  async refresh(names: string[]): Promise<void> {
    const peers = this.peers.filter(({ settings }) => !names.includes(settings.name));
    for (const row of await this.database.peer.findMany({ where: { name: { in: names } } }))
      peers.push(await loadPeer(this.database, row, this.named(row.name)));
    this.replace(peers);
  }

  save(): Saved[] {
    return this.peers.flatMap(({ domains, ...record }) => [record, ...domains.values()]);
  }

  restore(records: Saved[]): void {
    const peers: (PeerRecord & { domains: Map<string, StoredDomain> })[] = [];
    for (const record of records) {
      if ('copy' in record) peers.at(-1)?.domains.set(record.copy.manifest.org_id, record);
      else peers.push({ ...record, domains: new Map() });
    }
    this.replace(peers);
  }

  private replace(peers: KnownPeer[]): void {
    const before = this.peers;
    this.peers = peers.toSorted((a, b) => (rankOf(a) < rankOf(b) ? -1 : 1));
    const touched = [...new Set([...differing(before, peers), ...differing(peers, before)])];
    const copies = touched.flatMap((orgId) => {
      const owner = this.ownerOf(orgId);
      return owner ? toCatalog(owner, owner.domains.get(orgId)!) : [];
    });
    this.catalog.replaceCopies(touched, copies);
  }
}

function rankOf({ createdAt, settings }: KnownPeer): string {
  return `${createdAt} ${settings.name}`;
}

/** The org ids in `peers` that `others` lack or would show differently. */
function differing(peers: KnownPeer[], others: KnownPeer[]): string[] {
  return peers.flatMap((peer) => {
    const other = others.find(({ id }) => id === peer.id);
    if (other === peer) return [];
    const orgIds = [...peer.domains.keys()];
    if (!other || !isSame([peer.settings, peer.stale?.since], [other.settings, other.stale?.since])) return orgIds;
    return orgIds.filter((orgId) => peer.domains.get(orgId) !== other.domains.get(orgId));
  });
}

function toCatalog({ settings, stale }: KnownPeer, { copy, changedAt }: StoredDomain): CopiedDomain {
  const since = copy.staleSince ?? stale?.since;
  return new CopiedDomain(copy.manifest, {
    origin: {
      peer: settings.name,
      url: shownUrl(copy.url),
      changed_at: changedAt,
      stale: since !== undefined,
      stale_since: since,
    },
    guard: guardOf(settings),
    home: new URL(settings.url).origin,
    states: copy.states,
  });
}
