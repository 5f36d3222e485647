import { hash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { probedServers, type Server } from '#manifest';
import { Database } from '../../platform/database/database.js';
import { type Settings, SETTINGS } from '../../platform/settings/settings.js';
import { CatalogStore } from '../../state/catalog/catalog-store.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import type { Write } from '../../state/change-log/change-log.js';
import type { NewChange } from '../../state/change-log/change.js';
import { Jobs } from '../../state/jobs/jobs.js';
import type { Job, Queue } from '../../state/jobs/queue.js';
import { RecurringJobs } from '../../state/jobs/recurring-jobs.js';
import { getRevision, manifestOf } from '../../state/records/revision-records.js';
import { ObservationStore } from './observation-store.js';
import { type ProbeState, Prober } from './prober.js';

/** Most probes only wait, so this many keep 1,500 servers that all hang on a 30-second interval. */
const CONCURRENT_PROBES = 500;
const JITTER = 0.1;
const JOBS_PER_INSERT = 500;

interface ProbeJob extends ProbeState {
  orgId: string;
  revision: number;
  server: string;
  /** In milliseconds since the epoch. */
  dueAt?: number;
}

/**
 * Keeps one job for each server of each live revision. A job schedules its own next run, and ends with its revision.
 */
@Injectable()
export class ProbeSchedule {
  private readonly interval: number;
  private readonly queue: Queue<ProbeJob>;

  constructor(
    private readonly catalog: CatalogStore,
    private readonly database: Database,
    private readonly jobs: Jobs,
    private readonly prober: Prober,
    private readonly store: ObservationStore,
    follower: ChangeFollower,
    recurring: RecurringJobs,
    @Inject(SETTINGS) { probeSeconds, probeTimeoutSeconds }: Settings,
  ) {
    this.interval = probeSeconds;
    this.queue = {
      name: 'probes',
      concurrency: CONCURRENT_PROBES,
      pollMs: Math.min(500, probeSeconds * 100),
      leaseSeconds: probeTimeoutSeconds * 2 + 10,
      // Another replica may have published or probed a moment ago.
      prepare: () => follower.catchUp(),
      run: (job) => this.run(job.data),
    };
    if (probeSeconds === 0) return;
    recurring.keep(this.queue, probeSeconds * (1 + JITTER), () => this.addMissingJobs());
    follower.watch({
      applied: (applied) => {
        if (applied.some(({ type }) => type.startsWith('domain.'))) jobs.wake(this.queue);
      },
    });
  }

  /** Adds a first job for each server of a new revision, and forgets what was observed of servers that are gone. */
  async scheduleProbes(write: Write, announced: readonly NewChange[]): Promise<void> {
    for (const { type, subject: orgId, data } of announced) {
      if (type === 'domain.retired') await this.store.keepOnly(write, orgId, []);
      if (type !== 'domain.published') continue;
      const revision = Number(data?.revision);
      const servers = probedServers(manifestOf(await getRevision(write.tx, orgId, revision)));
      await this.store.keepOnly(write, orgId, servers);
      if (this.interval > 0) await this.jobs.add(write.tx, this.queue, firstJobs(orgId, { revision, servers }));
    }
  }

  private async run({
    orgId,
    revision,
    server: name,
    dueAt = Infinity,
    ...state
  }: ProbeJob): Promise<Omit<Job<ProbeJob>, 'id'> | undefined> {
    const live = this.catalog.probedServersOf(orgId);
    const server = live?.revision === revision ? live.servers.find((each) => each.name === name) : undefined;
    if (!server) return undefined;

    // Lateness counts, so that more replicas, which take a job sooner, do not probe more often. It is capped for clock
    // skew.
    const lateMs = Math.min(Math.max(0, Date.now() - dueAt), this.queue.pollMs * 2);
    const startedAt = performance.now() - lateMs;
    const next = await this.prober.probe({ orgId, revision, server }, state);
    // The wait counts from the probe's start, so a server that hangs keeps its interval. A miss is retried sooner.
    const wait = this.interval * (next.missed ? 0.5 : 1) * (1 + JITTER * (2 * Math.random() - 1));
    const delaySeconds = wait - (performance.now() - startedAt) / 1000;
    return { data: { orgId, revision, server: name, ...next, dueAt: Date.now() + delaySeconds * 1000 }, delaySeconds };
  }

  /**
   * Adds jobs for what was published while probing was off, spread over one interval so that they do not start at once.
   */
  private async addMissingJobs(): Promise<void> {
    const wanted = this.catalog.orgIds().flatMap((orgId) => firstJobs(orgId, this.catalog.probedServersOf(orgId)));
    const spread = this.interval * Math.min(1, wanted.length / CONCURRENT_PROBES);
    for (const job of wanted) job.delaySeconds = Math.random() * spread;
    while (wanted.length > 0) await this.jobs.add(this.database, this.queue, wanted.splice(0, JOBS_PER_INSERT));
  }
}

function firstJobs(orgId: string, live: { revision: number; servers: Server[] } | undefined): Job<ProbeJob>[] {
  if (!live) return [];
  return live.servers.map(({ name }) => ({
    id: hash('sha256', JSON.stringify([orgId, live.revision, name])).slice(0, 32),
    data: { orgId, revision: live.revision, server: name, fresh: true },
  }));
}
