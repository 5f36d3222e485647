import { type BeforeApplicationShutdown, Inject, Injectable } from '@nestjs/common';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeFollower } from '../change-log/change-follower.js';
import { SnapshotFile } from './snapshot-file.js';

const CHECK_MS = 1000;
/** After a write, the next waits this many times as long as it took, so that a large, busy catalog costs little. */
const PAUSE_FACTOR = 20;

/** Keeps a copy of what is in memory on disk, for a start while the database is away. */
@Injectable()
export class Snapshots implements BeforeApplicationShutdown {
  private readonly file: SnapshotFile;
  private timer?: NodeJS.Timeout;
  private saving?: Promise<void>;
  private isSaved = false;
  private pausedUntil = 0;
  private failing = false;

  constructor(
    private readonly follower: ChangeFollower,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.file = new SnapshotFile(settings.dataDir, settings.databaseUrl);
    const outdate = (): void => void (this.isSaved = false);
    follower.watch({ applied: outdate, reloaded: outdate });
  }

  /** Returns whether there was one that may be served. */
  async restore(): Promise<boolean> {
    const syncedAt = this.settings.snapshotSeconds > 0 ? await this.file.syncedAt() : undefined;
    if (syncedAt === undefined) return false;
    const details = { file: this.file.path, age_seconds: Math.round((Date.now() - syncedAt) / 1000) };
    try {
      const expiresAt = syncedAt + this.settings.snapshotSeconds * 1000;
      if (expiresAt <= Date.now()) throw new Error('It is older than FRONTDESK_SNAPSHOT_MAX_AGE_SECONDS');
      this.follower.restore({ records: await this.file.read(), syncedAt }, expiresAt);
    } catch (error) {
      this.log.warn({ ...details, reason: (error as Error).message }, 'The snapshot cannot be used');
      return false;
    }
    this.log.warn(details, 'The database cannot be reached; serving the last snapshot');
    return true;
  }

  start(): void {
    if (this.settings.snapshotSeconds === 0) return;
    const check = (): void => {
      if (performance.now() >= this.pausedUntil) this.saving ??= this.save().finally(() => (this.saving = undefined));
    };
    this.timer = setInterval(check, CHECK_MS);
    check();
  }

  /** Saves after the modules have stopped, so that the snapshot holds the last change and does not delay them. */
  async beforeApplicationShutdown(): Promise<void> {
    if (!this.timer) return;
    clearInterval(this.timer);
    await this.saving;
    await this.save();
  }

  private async save(): Promise<void> {
    // A catalog that came from the snapshot has nothing new to save.
    if (!this.follower.hasSynced) return;
    const start = performance.now();
    try {
      if (this.isSaved) return await this.file.confirm(this.follower.syncedAt);
      // This is set before the write, so that a change during the write resets it.
      this.isSaved = true;
      await this.file.write(this.follower.snapshot());
      this.pausedUntil = start + (performance.now() - start) * PAUSE_FACTOR;
      this.failing = false;
    } catch (error) {
      const details = { file: this.file.path, reason: (error as Error).message };
      if (!this.failing) this.log.warn(details, 'Cannot write the snapshot. Is FRONTDESK_DATA_DIR writable?');
      this.failing = true;
      this.isSaved = false;
      this.pausedUntil = start + (performance.now() - start) * PAUSE_FACTOR;
    }
  }
}
