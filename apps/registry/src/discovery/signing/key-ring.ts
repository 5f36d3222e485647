import { Inject, Injectable } from '@nestjs/common';
import { type PublicKey, type PublicKeys, type SigningKey } from '#formats';
import { Database } from '../../platform/database/database.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import { ChangeLog } from '../../state/change-log/change-log.js';
import type { Projection } from '../../state/change-log/change.js';
import { Startup } from '../../state/replica/startup.js';
import { addKey, readKeys } from './key-rows.js';
import { type Scheduled, scheduleOf } from './schedule.js';

const HOUR_SECONDS = 60 * 60;

interface HeldKey extends Scheduled {
  publicKey: PublicKey;
  /** Absent if it came from the snapshot. */
  privateKey?: SigningKey['privateKey'];
}

interface SavedKey {
  publicKey: PublicKey;
  signsFrom: number;
  publishedUntil?: number;
}

export interface Signer {
  key: SigningKey;
  iat: number;
}

/** The registry's signing keys, in memory. */
@Injectable()
export class KeyRing implements Projection<SavedKey> {
  readonly topic = 'key';
  private keys: HeldKey[] = [];
  private reading: Promise<unknown> = Promise.resolve();
  private making?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly follower: ChangeFollower,
    @Inject(LOGGER) private readonly log: Logger,
    startup: Startup,
  ) {
    follower.register(this);
    startup.onceConnected(() => this.ensureKey());
  }

  publicKeys(): PublicKeys {
    return { keys: scheduleOf(this.keys, new Date()).published.map(({ publicKey }) => publicKey) };
  }

  /**
   * `iat` is when the catalog was last known to be current, so the signatures of a replica that is cut off grow old. It
   * is rounded down to the hour, so that all replicas make the same signature.
   */
  signer(): Signer | undefined {
    const { publicKey, privateKey } = scheduleOf(this.keys, new Date()).signer ?? {};
    const iat = Math.floor(this.follower.syncedAt / 1000 / HOUR_SECONDS) * HOUR_SECONDS;
    return publicKey && privateKey && { key: { publicKey, privateKey }, iat };
  }

  /** Makes a key if an import or a restore has left none. It never rejects, and seldom has to wait. */
  async ready(): Promise<void> {
    if (this.keys.length > 0 || !this.follower.health.connected) return;
    await this.ensureKey().catch((err: unknown) => this.log.warn({ err }, 'Cannot make a signing key'));
  }

  /** Loads run one at a time, because the follower is not the only caller and an older result must not win. */
  async loadAll(): Promise<void> {
    const read = this.reading.then(() => readKeys(this.database));
    this.reading = read.catch(() => {});
    this.keys = await read;
  }

  refresh(): Promise<void> {
    return this.loadAll();
  }

  /** The snapshot gets the public keys only. Private keys must not reach the disk. */
  save(): SavedKey[] {
    return this.keys.map(({ publicKey, signsFrom, publishedUntil }) => ({
      publicKey,
      signsFrom: signsFrom.getTime(),
      publishedUntil: publishedUntil?.getTime(),
    }));
  }

  restore(records: SavedKey[]): void {
    this.keys = records.map(({ publicKey, signsFrom, publishedUntil }) => ({
      publicKey,
      signsFrom: new Date(signsFrom),
      publishedUntil: publishedUntil === undefined ? null : new Date(publishedUntil),
    }));
  }

  private async ensureKey(): Promise<void> {
    if (this.keys.length === 0) await (this.making ??= this.makeFirstKey().finally(() => (this.making = undefined)));
  }

  /** No change is announced: every replica without a key calls this, and the lock lets only the first create one. */
  private async makeFirstKey(): Promise<void> {
    await this.changes.record(async ({ tx }) => {
      if ((await readKeys(tx)).length === 0) await addKey(tx, new Date());
    });
    await this.loadAll();
  }
}
