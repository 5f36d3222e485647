import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { isOutage } from '../../platform/database/outage.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeFollower } from '../change-log/change-follower.js';
import { Snapshots } from './snapshots.js';

const RETRY_MS = 1000;

/**
 * Runs the start-up steps that need the database. If that is away, the replica serves its snapshot and runs them later.
 */
@Injectable()
export class Startup implements OnApplicationBootstrap {
  private readonly steps: (() => Promise<void>)[] = [];
  private readonly stopping = new AbortController();
  private retrying?: Promise<void>;

  constructor(
    private readonly follower: ChangeFollower,
    private readonly snapshots: Snapshots,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  /** Call it from a constructor. The steps run in order once the catalog is loaded, and one that fails runs again. */
  onceConnected(step: () => Promise<void>): void {
    this.steps.push(step);
  }

  async onApplicationBootstrap(): Promise<void> {
    try {
      await this.connect();
    } catch (error) {
      if (!isOutage(error) || this.stopping.signal.aborted) throw error;
      const canServe = this.follower.hasSynced || (await this.snapshots.restore());
      if (!canServe && !this.settings.waitsForDatabase) throw unreachable(error);
      this.retrying = this.retry();
    }
    this.follower.start();
    this.snapshots.start();
  }

  /** Call it before the modules stop, so that no step starts something after them. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.retrying;
  }

  private async connect(): Promise<void> {
    await this.follower.catchUp();
    while (this.steps[0] && !this.stopping.signal.aborted) {
      await this.steps[0]();
      this.steps.shift();
    }
  }

  private async retry(): Promise<void> {
    const { signal } = this.stopping;
    let reported: string | undefined;
    while (await sleep(RETRY_MS, true, { signal }).catch(() => false)) {
      try {
        return await this.connect();
      } catch (error) {
        const { message } = error as Error;
        if (message !== reported)
          this.log[isOutage(error) ? 'warn' : 'error']({ err: error }, 'Cannot finish the start yet');
        reported = message;
      }
    }
  }
}

function unreachable(cause: unknown): Error {
  const { message, code } = cause as NodeJS.ErrnoException;
  return new Error(
    `The database cannot be reached (${message || code}), and there is no snapshot to serve. ` +
      'Check DATABASE_URL, or set FRONTDESK_WAIT_FOR_DATABASE=true.',
    { cause },
  );
}
