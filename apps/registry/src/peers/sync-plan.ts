import type { PeerCopy, PeerDomain } from '#peers';
import { shownUrl } from '../platform/settings/peer-settings.js';
import { isSame } from '../state/catalog/server-history.js';
import type { Failure, KnownPeer } from '../state/records/peer-records.js';

const MAX_COPY_MIB = 128;
/** The size of one transaction, which blocks every other write while it runs. */
const BATCH_ROWS = 500;
const BATCH_CHARACTERS = 2 * 1024 * 1024;

export interface DomainWrite {
  orgId: string;
  text: string;
  /** The earlier time, kept if the content is the same and only the sync's own metadata differs. */
  changedAt?: string;
}

export interface Batch {
  writes: DomainWrite[];
  removals: string[];
}

export interface SyncPlan {
  /** Empty if there is nothing to store. */
  batches: Batch[];
  changed: number;
  removed: number;
}

/** Plans the writes for a new copy. New ETags alone cause none: with the old ones, a replica only reads once more. */
export function planSync(known: Pick<KnownPeer, 'domains' | 'reading'>, copy: PeerCopy): SyncPlan | Failure {
  const listed = new Map(copy.domains.map((domain) => [domain.manifest.org_id, domain]));
  const writes: DomainWrite[] = [];
  let size = 0;
  let hasNewStaleness = false;
  for (const [orgId, domain] of listed) {
    const stored = known.domains.get(orgId);
    size += sizeOf(domain);
    if (stored && (stored.copy === domain || isSame(stored.copy, domain))) continue;
    hasNewStaleness ||= stored?.copy.staleSince !== domain.staleSince;
    const changedAt = stored && isSame(contentOf(stored.copy), contentOf(domain)) ? stored.changedAt : undefined;
    writes.push({ orgId, text: JSON.stringify(domain), changedAt });
  }
  if (size > MAX_COPY_MIB * 1024 * 1024)
    return { code: 'peer_too_large', message: `Its copy would be larger than ${MAX_COPY_MIB} MiB.` };

  const removals = [...known.domains.keys()].filter((orgId) => !listed.has(orgId));
  const changed = writes.filter(({ changedAt }) => !changedAt).length;
  const { type, warnings } = known.reading ?? {};
  const hasChanges =
    hasNewStaleness || changed + removals.length > 0 || !isSame([type, warnings], [copy.type, copy.warnings]);
  return { batches: hasChanges ? inBatches(writes, removals) : [], changed, removed: removals.length };
}

function contentOf({ manifest, states, url }: PeerDomain): unknown {
  return [manifest, states, shownUrl(url)];
}

const sizes = new WeakMap<PeerDomain, number>();

function sizeOf(domain: PeerDomain): number {
  const size = sizes.get(domain) ?? JSON.stringify(domain).length;
  sizes.set(domain, size);
  return size;
}

function inBatches(writes: DomainWrite[], removals: string[]): Batch[] {
  const batches: Batch[] = [{ writes: [], removals: [] }];
  let characters = 0;
  for (const item of [...writes, ...removals]) {
    let batch = batches.at(-1)!;
    if (batch.writes.length + batch.removals.length === BATCH_ROWS || characters >= BATCH_CHARACTERS) {
      batches.push((batch = { writes: [], removals: [] }));
      characters = 0;
    }
    if (typeof item === 'string') batch.removals.push(item);
    else {
      batch.writes.push(item);
      characters += item.text.length;
    }
  }
  return batches;
}
