import { Inject, Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { isOutage } from '../platform/database/outage.js';
import { LOGGER, type Logger } from '../platform/logging/logger.js';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';
import { ChangeFollower } from '../state/change-log/change-follower.js';
import { Jobs } from '../state/jobs/jobs.js';
import type { Job, Queue } from '../state/jobs/queue.js';
import { RecurringJobs } from '../state/jobs/recurring-jobs.js';
import { PeerIndex } from './peer-index.js';
import { READ_SECONDS } from './peer-reader.js';
import { PeerSync } from './peer-sync.js';

const CONCURRENT_SYNCS = 8;

interface SyncJob {
  name: string;
}

/** Keeps one job for each peer, under the peer's id. A job schedules its own next run, and ends with its peer. */
@Injectable()
export class PeerSchedule {
  private readonly interval: number;
  private readonly queue: Queue<SyncJob>;

  constructor(
    private readonly index: PeerIndex,
    private readonly sync: PeerSync,
    private readonly database: Database,
    private readonly jobs: Jobs,
    follower: ChangeFollower,
    recurring: RecurringJobs,
    @Inject(SETTINGS) { probeSeconds }: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.interval = probeSeconds;
    this.queue = {
      name: 'peers',
      concurrency: CONCURRENT_SYNCS,
      pollMs: Math.min(1000, probeSeconds * 100),
      leaseSeconds: READ_SECONDS + 60,
      prepare: () => follower.catchUp(),
      run: (job) => this.run(job),
    };
    if (probeSeconds === 0) return;
    const refill = recurring.keep(this.queue, probeSeconds, () => this.addMissingJobs());
    follower.watch({
      applied: (applied) => {
        if (applied.some(({ type }) => type === 'peer.configured')) refill();
      },
    });
  }

  private async addMissingJobs(): Promise<void> {
    const jobs = this.index.all().map(({ id, settings: { name } }) => ({ id, data: { name } }));
    await this.jobs.add(this.database, this.queue, jobs);
    this.jobs.wake(this.queue);
  }

  private async run({ id, data }: Job<SyncJob>): Promise<Omit<Job<SyncJob>, 'id'> | undefined> {
    if (this.index.named(data.name)?.id !== id) return undefined;
    // Errors are caught, because a job that throws runs again only after its long lease.
    await this.sync.run(data.name).catch((err: Error) => {
      if (!isOutage(err) && err.name !== 'AbortError') this.log.error({ err, peer: data.name }, 'Cannot sync a peer');
    });
    return { data, delaySeconds: this.interval };
  }
}
