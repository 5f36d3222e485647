import type { PeerCopy, PeerDomain } from '#peers';
import type { Database } from '../../platform/database/database.js';
import type { Peer as PeerRow } from '../../platform/database/generated/client.js';
import type { PeerSettings } from '../../platform/settings/peer-settings.js';

const PAGE_SIZE = 500;

export type SyncState = Omit<PeerCopy, 'domains'>;

export interface Failure {
  code: string;
  message: string;
}

/** A row of `peers` as plain JSON. */
export interface PeerRecord {
  id: string;
  settings: PeerSettings;
  declared: boolean;
  version: number;
  reading?: SyncState;
  stale?: Failure & { since: string };
  changedAt?: string;
  createdAt: string;
}

export interface StoredDomain {
  copy: PeerDomain;
  changedAt: string;
}

/** A peer with its domains. It is never mutated, so a running sync can compare with it. */
export interface KnownPeer extends PeerRecord {
  domains: ReadonlyMap<string, StoredDomain>;
}

/** Loads only the domains written since `before`. Whatever commits meanwhile arrives with the next change. */
export async function loadPeer(database: Database, row: PeerRow, before?: KnownPeer): Promise<KnownPeer> {
  const known = before?.id === row.id ? before : undefined;
  const domains = new Map(known?.domains);
  const ofPeer = { peerName: row.name };
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: { orgId: string; copy: string; changedAt: Date }[] = await database.peerDomain.findMany({
      where: { ...ofPeer, version: { gt: known?.version ?? -1 }, orgId: { gt: after } },
      orderBy: { orgId: 'asc' },
      take: PAGE_SIZE,
    });
    for (const { orgId, copy, changedAt } of page)
      domains.set(orgId, { copy: JSON.parse(copy) as PeerDomain, changedAt: changedAt.toISOString() });
    after = page[PAGE_SIZE - 1]?.orgId;
  }
  if (known && domains.size !== (await database.peerDomain.count({ where: ofPeer }))) {
    const left = await database.peerDomain.findMany({ where: ofPeer, select: { orgId: true } });
    const kept = new Set(left.map(({ orgId }) => orgId));
    for (const orgId of domains.keys()) if (!kept.has(orgId)) domains.delete(orgId);
  }
  return { ...toRecord(row), domains };
}

function toRecord(row: PeerRow): PeerRecord {
  const { id, declared, version, reading, staleSince, staleCode, staleMessage } = row;
  return {
    id,
    settings: JSON.parse(row.settings) as PeerSettings,
    declared,
    version,
    reading: reading === null ? undefined : (JSON.parse(reading) as SyncState),
    stale: staleSince
      ? { since: staleSince.toISOString(), code: staleCode ?? '', message: staleMessage ?? '' }
      : undefined,
    changedAt: row.changedAt?.toISOString(),
    createdAt: row.createdAt.toISOString(),
  };
}
