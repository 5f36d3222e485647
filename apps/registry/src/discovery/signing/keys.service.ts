import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { KeyList, keyRotation, KeySummary } from '#client/schemas';
import { Database, type Transaction } from '../../platform/database/database.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { ChangeLog } from '../../state/change-log/change-log.js';
import { KeyRing } from './key-ring.js';
import { addKey, readKeys, type StoredKey } from './key-rows.js';
import { type Schedule, scheduleOf } from './schedule.js';

const MAX_KEYS = 10;

export type Rotation = z.output<typeof keyRotation>;

@Injectable()
export class KeysService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly ring: KeyRing,
  ) {}

  async list(): Promise<KeyList> {
    await this.ring.ready();
    const schedule = scheduleOf(await readKeys(this.database), new Date());
    return { keys: schedule.published.map((key) => toSummary(key, schedule)) };
  }

  async rotate(context: AuditContext, { after_seconds, keep_seconds }: Rotation): Promise<KeyList> {
    await this.changes.write(context, async ({ tx, announce }) => {
      const now = new Date();
      const { published, signer, next } = await pruned(tx, now);
      if (next) {
        const message = `Key ${next.id} is already due to sign from ${next.signsFrom.toISOString()}. Wait, or retire it.`;
        throw new FrontdeskError('wrong_state', message);
      }
      if (published.length >= MAX_KEYS)
        throw new FrontdeskError('too_many', `${MAX_KEYS} keys are published, which is the most. Retire an old one.`);

      const signsFrom = signer ? later(now, after_seconds) : now;
      if (signer) await publishUntil(tx, signer, later(signsFrom, keep_seconds));
      const id = await addKey(tx, signsFrom);
      announce({ type: 'key.changed', subject: id, data: { added: id, signs_from: signsFrom.toISOString() } });
    });
    return this.list();
  }

  /** Withdraws a key at once. Afterwards there is always a key that signs, and never one that had stopped signing. */
  async retire(context: AuditContext, id: string): Promise<KeyList> {
    await this.changes.write(context, async ({ tx, announce }) => {
      const now = new Date();
      const { published, signer, next } = await pruned(tx, now);
      const key = published.find((one) => one.id === id);
      if (!key) throw new FrontdeskError('key_not_found', 'No key has this id. `frontdesk key list` shows them.');

      await tx.signingKey.deleteMany({ where: { id } });
      if (key === next && signer) await publishUntil(tx, signer, null);
      if (key === signer && next) await tx.signingKey.updateMany({ where: { id: next.id }, data: { signsFrom: now } });
      const added = key === signer && !next ? await addKey(tx, now) : undefined;
      announce({ type: 'key.changed', subject: id, data: { retired: id, added } });
    });
    return this.list();
  }
}

async function pruned(tx: Transaction, now: Date): Promise<Schedule<StoredKey>> {
  await tx.signingKey.deleteMany({ where: { publishedUntil: { lte: now } } });
  return scheduleOf(await readKeys(tx), now);
}

async function publishUntil(tx: Transaction, { id }: StoredKey, publishedUntil: Date | null): Promise<void> {
  await tx.signingKey.updateMany({ where: { id }, data: { publishedUntil } });
}

function later(time: Date, seconds: number): Date {
  return new Date(time.getTime() + seconds * 1000);
}

function toSummary(key: StoredKey, { signer, next }: Schedule<StoredKey>): KeySummary {
  return {
    id: key.id,
    state: key === signer ? 'signing' : key === next ? 'next' : 'previous',
    created_at: key.createdAt.toISOString(),
    signs_from: key.signsFrom.toISOString(),
    published_until: key.publishedUntil?.toISOString(),
    public_key: { ...key.publicKey },
  };
}
