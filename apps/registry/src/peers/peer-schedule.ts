import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { ChangeFollower } from '../changes/change-follower.js';
import { Database } from '../database/database.js';
import { isOutage } from '../database/outage.js';
import { Jobs } from '../jobs/jobs.js';
import type { Job, Queue } from '../jobs/queue.js';
import { LOGGER, type Logger } from '../logging/logger.js';
import { Startup } from '../replica/startup.js';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { PeerIndex } from './peer-index.js';
import { READ_SECONDS } from './peer-reader.js';
import { PeerSync } from './peer-sync.js';

const CONCURRENT_SYNCS = 8;
const TOP_UP_MS = 10 * 60 * 1000;

interface SyncJob {
  name: string;
}

/** Keeps one job for each peer, under the peer's id. A job books its own next run, and ends with its peer. */
@Injectable()
export class PeerSchedule implements OnModuleDestroy {
  private readonly interval: number;
  private readonly queue: Queue<SyncJob>;
  private topUps?: NodeJS.Timeout;

  constructor(
    private readonly index: PeerIndex,
    private readonly sync: PeerSync,
    private readonly database: Database,
    private readonly jobs: Jobs,
    follower: ChangeFollower,
    startup: Startup,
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
    jobs.register(this.queue);
    startup.onceConnected(() => this.start());
    follower.watch({
      applied: (applied) => this.topUps && applied.some(({ type }) => type === 'peer.configured') && this.bookSoon(),
      // An import brings peers without their jobs.
      reloaded: () => this.topUps && this.bookSoon(),
    });
  }

  onModuleDestroy(): void {
    clearInterval(this.topUps);
  }

  private async start(): Promise<void> {
    // The interval may have been longer when they were booked.
    await this.jobs.capDelays(this.queue, this.interval);
    this.topUps ??= setInterval(() => this.bookSoon(), TOP_UP_MS);
    await this.book();
  }

  private bookSoon(): void {
    this.book().catch((err: unknown) => this.log.warn({ err }, 'Cannot book the syncs of peers'));
  }

  private async book(): Promise<void> {
    const jobs = this.index.all().map(({ id, settings: { name } }) => ({ id, data: { name } }));
    await this.jobs.add(this.database, this.queue, jobs);
    this.jobs.wake(this.queue);
  }

  private async run({ id, data }: Job<SyncJob>): Promise<Omit<Job<SyncJob>, 'id'> | undefined> {
    if (this.index.named(data.name)?.id !== id) return undefined;
    // A job that throws would wait out its long lease.
    await this.sync.run(data.name).catch((err: Error) => {
      if (!isOutage(err) && err.name !== 'AbortError') this.log.error({ err, peer: data.name }, 'Cannot sync a peer');
    });
    return { data, delaySeconds: this.interval };
  }
}
