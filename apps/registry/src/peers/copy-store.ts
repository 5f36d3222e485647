import { Injectable } from '@nestjs/common';
import type { Prisma } from '../platform/database/generated/client.js';
import { ChangeLog, type Write } from '../state/change-log/change-log.js';
import type { Failure, KnownPeer, SyncState } from '../state/records/peer-records.js';
import type { Batch } from './sync-plan.js';

const HEALTHY = { staleSince: null, staleCode: null, staleMessage: null };
const MAX_MESSAGE_LENGTH = 500;

/** Stores the results of syncs. A write is dropped if the peer was changed, removed or synced meanwhile. */
@Injectable()
export class CopyStore {
  constructor(private readonly changes: ChangeLog) {}

  /** Returns whether all of it was stored. */
  async store(peer: KnownPeer, batches: Batch[], reading: SyncState): Promise<boolean> {
    const subject = peer.settings.name;
    const now = new Date();
    for (const [index, batch] of batches.entries()) {
      const isLast = index === batches.length - 1;
      const hasChanges = batch.removals.length > 0 || batch.writes.some(({ changedAt }) => !changedAt);
      // The sync state is stored only with the last batch, so after a crash midway everything is read again.
      const data = {
        ...(isLast ? { reading: JSON.stringify(reading), ...HEALTHY } : { reading: null }),
        changedAt: hasChanges ? now : undefined,
      };
      const version = peer.version + index;
      const isStored = await this.update({ id: peer.id, version }, data, async (write) => {
        await storeBatch(write, subject, batch, version + 1, now);
        write.announce({ type: 'peer.synced', subject });
        if (isLast && peer.stale) write.announce({ type: 'peer.status', subject, data: { status: 'ok' } });
      });
      if (!isStored) return false;
    }
    return true;
  }

  /** Only the start and the end of an outage are written, so the reason is that of its first failure. */
  async setFailure(peer: KnownPeer, failure: Failure | undefined): Promise<void> {
    if (Boolean(peer.stale) === Boolean(failure)) return;
    const data = failure && {
      staleSince: new Date(),
      staleCode: failure.code,
      staleMessage: failure.message.slice(0, MAX_MESSAGE_LENGTH).replaceAll(/[\p{Cc}\p{Cs}]/gu, ' '),
    };
    await this.update(peer, data ?? HEALTHY, async ({ announce }) =>
      announce({ type: 'peer.status', subject: peer.settings.name, data: { status: failure ? 'stale' : 'ok' } }),
    );
  }

  private async update(
    { id, version }: Pick<KnownPeer, 'id' | 'version'>,
    data: Prisma.PeerUpdateManyMutationInput,
    rest: (write: Write) => Promise<void>,
  ): Promise<boolean> {
    let count = 0;
    await this.changes.record(async (write) => {
      ({ count } = await write.tx.peer.updateMany({ where: { id, version }, data: { ...data, version: version + 1 } }));
      if (count > 0) await rest(write);
    });
    return count > 0;
  }
}

async function storeBatch({ tx }: Write, peerName: string, batch: Batch, version: number, now: Date): Promise<void> {
  const { writes, removals } = batch;
  await tx.peerDomain.deleteMany({
    where: { peerName, orgId: { in: [...removals, ...writes.map(({ orgId }) => orgId)] } },
  });
  await tx.peerDomain.createMany({
    data: writes.map(({ orgId, text, changedAt }) => ({
      peerName,
      orgId,
      copy: text,
      version,
      changedAt: changedAt ?? now,
    })),
  });
}
