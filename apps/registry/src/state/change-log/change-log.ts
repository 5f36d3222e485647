import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '../../platform/database/database.js';
import { isOutage } from '../../platform/database/outage.js';
import { Schema } from '../../platform/database/schema.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { auditRow } from '../audit/audit-row.js';
import { ChangeFollower } from './change-follower.js';
import { type AnnouncedChange, CHANGES_CHANNEL, type NewChange } from './change.js';

/** Each write prunes as many old changes as it adds, so servers that flap cannot fill the database. */
const KEPT_CHANGES = 200_000n;

export interface Write {
  tx: Transaction;
  /** Appends to the change log when the transaction commits. */
  announce(change: NewChange): void;
  /** Says what the audit event is about, where the announced changes do not. */
  audit(detail: NewChange['data']): void;
}

/** Work that follows from a write's changes, in the same transaction. Later hooks also see what it announces. */
export type CommitHook = (write: Write, announced: readonly AnnouncedChange[]) => Promise<void>;

/** The one way to change what replicas serve. */
@Injectable()
export class ChangeLog {
  private hooks: readonly CommitHook[] = [];
  private queue: Promise<unknown> = Promise.resolve();
  private lastOutage?: { error: unknown };

  constructor(
    private readonly database: Database,
    private readonly schema: Schema,
    private readonly follower: ChangeFollower,
  ) {}

  /**
   * Runs `work` in one transaction with its audit event, under the lock that all replicas' writes share. When it
   * resolves, this replica serves the result.
   */
  async write<T>(context: AuditContext, work: (write: Write) => Promise<T>): Promise<T> {
    const result = await this.enqueue(() => this.database.$transaction((tx) => this.underLock(tx, context, work)));
    context.recorded = true;
    await this.follower.catchUp();
    return result;
  }

  /** Like `write`, for what the registry finds out by itself. No one did it, so it is not audited. */
  async record(work: (write: Write) => Promise<void>): Promise<void> {
    await this.enqueue(() => this.database.$transaction((tx) => this.underLock(tx, undefined, work)));
    await this.follower.catchUp();
  }

  /** The hooks are listed in `app/transaction-steps.ts`, since they come from features above this layer. */
  useHooks(hooks: readonly CommitHook[]): void {
    this.hooks = hooks;
  }

  /** Writers wait here rather than on the lock, where each would hold one of the pool's connections. */
  private enqueue<T>(task: () => Promise<T>): Promise<T> {
    const outageBefore = this.lastOutage;
    const result = this.queue.then(async () => {
      // Writes queued behind one that timed out fail with it, instead of each waiting out its own deadline.
      if (this.lastOutage !== outageBefore) throw this.lastOutage?.error;
      try {
        await this.schema.ensure();
        return await task();
      } catch (error) {
        if (isOutage(error)) this.lastOutage = { error };
        throw error;
      }
    });
    this.queue = result.catch(() => {});
    return result;
  }

  private async underLock<T>(
    tx: Transaction,
    context: AuditContext | undefined,
    work: (write: Write) => Promise<T>,
  ): Promise<T> {
    // One timeout frees the lock if this replica is cut off while it holds it. The other ends a wait that the pool has
    // given up on, which Postgres would not notice.
    const [head] = await tx.$queryRaw<[{ seq: bigint }]>`
      SELECT seq, set_config('idle_in_transaction_session_timeout', '8s', true), set_config('lock_timeout', '7s', true)
      FROM change_head FOR UPDATE`;

    const changes: AnnouncedChange[] = [];
    let stated: NewChange['data'];
    const write: Write = {
      tx,
      announce: (change) => changes.push({ ...change, id: randomUUID() }),
      audit: (detail) => (stated = detail),
    };
    const result = await work(write);
    if (context) {
      const audited = changes.filter((change) => change.audited !== false);
      const detail = stated ?? Object.fromEntries(audited.flatMap((change) => Object.entries(change.data ?? {})));
      await tx.auditEvent.create({
        select: { id: true },
        data: auditRow(context, { outcome: changes.length > 0 ? 'done' : 'unchanged', detail }),
      });
    }
    if (changes.length === 0) return result;
    for (const hook of this.hooks) await hook(write, [...changes]);

    await tx.change.createMany({
      data: changes.map(({ id, type, subject, data = {} }, index) => ({
        id,
        type,
        subject,
        data,
        seq: head.seq + BigInt(index + 1),
      })),
    });
    await tx.$executeRaw`
      WITH moved AS (UPDATE change_head SET seq = seq + ${changes.length}),
        pruned AS (DELETE FROM changes WHERE seq BETWEEN ${head.seq - KEPT_CHANGES} AND ${head.seq - KEPT_CHANGES + BigInt(changes.length)})
      SELECT pg_notify(${CHANGES_CHANNEL}, '')`;
    return result;
  }
}
