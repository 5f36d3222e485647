import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import PgBoss from 'pg-boss';
import { Database, type Transaction } from '../../platform/database/database.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { Startup } from '../replica/startup.js';
import { QueueRunner } from './queue-runner.js';
import type { Job, Queue } from './queue.js';

const SCHEMA = 'frontdesk_jobs';
const NEVER_GIVE_UP = 2 ** 31 - 2;
const QUEUES_LOCK_KEY = 72_707_370;
const UNIQUE_VIOLATION = '23505';

/** Work that replicas share, in pg-boss's tables. A job is deleted once it has run, so they hold only what is to come. */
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
        take: (count) => this.take(queue, count),
        settle: ({ done, next }) => this.database.$transaction((tx) => this.replace(tx, queue, done, next)),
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
      expireInSeconds: Math.ceil(leaseSeconds),
      retryLimit: NEVER_GIVE_UP,
    }));
    await this.boss.insert(rows, { db: within(tx) });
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
      const maker = new PgBoss({ db: { executeSql }, schema: SCHEMA });
      for (const { name } of this.runners.keys()) await maker.createQueue(name);
    });
  }

  private async startBoss(): Promise<void> {
    try {
      await this.boss.start();
    } catch (error) {
      // One whose start has failed takes itself to be starting for ever.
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

  /** In the order of pg-boss's index. Its own `fetch` sorts every due job each time, so a backlog would feed itself. */
  private async take<Data>({ name }: Queue<Data>, count: number): Promise<Job<Data>[]> {
    const { rows } = await this.database.pool.query<Job<Data>>(
      `UPDATE frontdesk_jobs.job SET state = 'active', started_on = now()
       WHERE name = $1 AND id = ANY(ARRAY(
         SELECT id FROM frontdesk_jobs.job WHERE name = $1 AND state < 'active' AND start_after < now()
         ORDER BY start_after LIMIT $2 FOR UPDATE SKIP LOCKED))
       RETURNING id, data`,
      [name, count],
    );
    return rows;
  }

  private async replace<Data>(tx: Transaction, queue: Queue<Data>, ids: string[], jobs: Job<Data>[]): Promise<void> {
    if (ids.length > 0) await this.boss.deleteJob(queue.name, ids, { db: within(tx) });
    await this.add(tx, queue, jobs);
  }

  /**
   * Brings forward the jobs that are due later than this. pg-boss has no call for it. Locked rows are skipped, since
   * two replicas that start together would meet them in different orders and deadlock.
   */
  async capDelays<Data>({ name }: Queue<Data>, seconds: number): Promise<void> {
    await this.database.$executeRaw`
      UPDATE frontdesk_jobs.job SET start_after = now() + make_interval(secs => random() * ${seconds}::float8)
      WHERE name = ${name} AND id = ANY(ARRAY(
        SELECT id FROM frontdesk_jobs.job
        WHERE name = ${name} AND start_after > now() + make_interval(secs => ${seconds}::float8)
        FOR UPDATE SKIP LOCKED))`;
  }

  /** Looks for due jobs now rather than at the next poll. */
  wake<Data>(queue: Queue<Data>): void {
    this.runners.get(queue)?.wake();
  }
}

function within(tx: Transaction): PgBoss.Db {
  return { executeSql: async (text, values) => ({ rows: await tx.$queryRawUnsafe<unknown[]>(text, ...values) }) };
}
