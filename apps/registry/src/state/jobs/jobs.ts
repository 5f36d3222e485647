import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import PgBoss from 'pg-boss';
import { Database, type Transaction } from '../../platform/database/database.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { Startup } from '../replica/startup.js';
import { QueueRunner, type Settlement } from './queue-runner.js';
import type { Job, Queue } from './queue.js';

const SCHEMA = 'frontdesk_jobs';
const NEVER_GIVE_UP = 2 ** 31 - 2;
const QUEUES_LOCK_KEY = 72_707_370;
const UNIQUE_VIOLATION = '23505';
const CAP_BATCH_SIZE = 5000;

/** Work that replicas share, in pg-boss's tables. A job is deleted once it has run, so they hold only pending jobs. */
@Injectable()
export class Jobs implements OnModuleDestroy {
  private boss: PgBoss;
  private preparing?: Promise<void>;
  private readonly runners = new Map<Queue<unknown>, QueueRunner<unknown>>();

  constructor(
    private readonly database: Database,
    startup: Startup,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.boss = this.newBoss();
    startup.onceConnected(() => this.start());
  }

  /** Call it from a constructor. */
  register<Data>(queue: Queue<Data>): void {
    const runner = new QueueRunner(
      queue,
      {
        take: (batchSize) => this.fetch(queue, { batchSize, priority: false }),
        settle: (settlement) => this.settle(queue, settlement),
      },
      this.log,
    );
    this.runners.set(queue, runner as QueueRunner<unknown>);
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([...this.runners.values()].map((runner) => runner.stop()));
    await this.boss.stop({ graceful: false });
  }

  /** The jobs exist once `tx` commits. */
  async add<Data>(tx: Transaction, { name, leaseSeconds }: Queue<Data>, jobs: Job<Data>[]): Promise<void> {
    if (jobs.length === 0) return;
    // A replica that waited for a new database takes publishes a moment before its start has finished.
    await this.prepared();
    const rows = jobs.map(({ id, data, delaySeconds = 0 }) => ({
      id,
      name,
      data: data as object,
      // An interval, so that only the database's clock counts.
      startAfter: Math.max(0, delaySeconds).toFixed(3),
      priority: priorityOf(delaySeconds),
      expireInSeconds: Math.ceil(leaseSeconds),
      retryLimit: NEVER_GIVE_UP,
    }));
    await this.boss.insert(rows, { db: within(tx) });
  }

  /** Looks for due jobs now rather than at the next poll. */
  wake<Data>(queue: Queue<Data>): void {
    this.runners.get(queue)?.wake();
  }

  /**
   * Moves each job that is due later than `seconds` from now to a random moment before then. pg-boss cannot change a
   * job, so they are fetched early, longest delay first, and added again. Two replicas never fetch the same job.
   */
  async capDelays<Data>(queue: Queue<Data>, seconds: number): Promise<void> {
    // The first job usually shows that there is nothing to do.
    for (let batchSize = 1; ; batchSize = CAP_BATCH_SIZE) {
      const options = { batchSize, ignoreStartAfter: true, priority: true, includeMetadata: true };
      const jobs = (await this.fetch(queue, options)) as PgBoss.JobWithMetadata<Data>[];
      const next = jobs.map(({ id, data, startAfter, startedOn }) => {
        // `startedOn` is the time of this fetch, by the database's clock.
        const delaySeconds = (startAfter.getTime() - startedOn.getTime()) / 1000;
        return { id, data, delaySeconds: delaySeconds > seconds ? Math.random() * seconds : delaySeconds };
      });
      if (jobs.length > 0) await this.settle(queue, { done: jobs.map(({ id }) => id), next });
      if (jobs.length < batchSize || jobs.some(({ priority }) => priority <= priorityOf(seconds))) return;
    }
  }

  private async start(): Promise<void> {
    await this.prepared();
    for (const runner of this.runners.values()) runner.start();
  }

  private prepared(): Promise<void> {
    return (this.preparing ??= this.createQueues().catch((error: unknown) => {
      this.preparing = undefined;
      throw error;
    }));
  }

  private async createQueues(): Promise<void> {
    await this.startBoss().catch((error: { code?: string }) => {
      // Another replica has just made the schema.
      if (error.code !== UNIQUE_VIOLATION) throw error;
      return this.startBoss();
    });
    // One replica at a time, since two that make the same queue deadlock.
    await this.database.$transaction(async (tx) => {
      await tx.$executeRaw`SELECT pg_advisory_xact_lock(${QUEUES_LOCK_KEY})`;
      const executeSql: PgBoss.Db['executeSql'] = async (text, values) => {
        await tx.$executeRawUnsafe(text, ...values);
        return { rows: [] };
      };
      const locked = new PgBoss({ db: { executeSql }, schema: SCHEMA });
      for (const { name } of this.runners.keys()) await locked.createQueue(name);
    });
  }

  private async startBoss(): Promise<void> {
    try {
      await this.boss.start();
    } catch (error) {
      // After a failed start, a pg-boss instance ignores every later call of `start`.
      this.boss = this.newBoss();
      throw error;
    }
  }

  private newBoss(): PgBoss {
    return new PgBoss({
      db: { executeSql: (text, values) => this.database.pool.query(text, values) },
      schema: SCHEMA,
      schedule: false,
      maintenanceIntervalSeconds: 5,
    }).on('error', (error) => this.log.debug({ err: error }, 'Cannot maintain the job queue'));
  }

  /** Takes jobs under a lease. pg-boss answers a failed fetch with no jobs, which would hide an outage. */
  private async fetch<Data>({ name }: Queue<Data>, options: PgBoss.FetchOptions): Promise<PgBoss.Job<Data>[]> {
    let query: Promise<{ rows: unknown[] }> | undefined;
    const db: PgBoss.Db = { executeSql: (text, values) => (query = this.database.pool.query(text, values)) };
    const jobs = await this.boss.fetch<Data>(name, { ...options, db });
    await query;
    return jobs;
  }

  /** Deletes the jobs that are done and adds the next ones, all or nothing. */
  private async settle<Data>(queue: Queue<Data>, { done, next }: Settlement<Data>): Promise<void> {
    await this.database.$transaction(async (tx) => {
      await this.boss.deleteJob(queue.name, done, { db: within(tx) });
      await this.add(tx, queue, next);
    });
  }
}

function within(tx: Transaction): PgBoss.Db {
  return { executeSql: async (text, values) => ({ rows: await tx.$queryRawUnsafe<unknown[]>(text, ...values) }) };
}

/**
 * A job's priority records the delay that it was added with, so that `capDelays` can fetch the longest first. It never
 * decides which job runs next. It is negative, so that jobs from version 0.1.0, which have priority 0, come before all.
 */
function priorityOf(delaySeconds: number): number {
  return Math.min(Math.ceil(Math.max(0, delaySeconds)) - 2 ** 30, -1);
}
