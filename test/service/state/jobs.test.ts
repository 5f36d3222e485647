import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, beforeEach, expect, it, vi } from 'vitest';
import { Database } from '../../../apps/registry/src/platform/database/database.js';
import { Jobs } from '../../../apps/registry/src/state/jobs/jobs.js';
import { createDatabase } from '../../support/database.js';
import { query } from '../../support/sql.js';

const queue = { name: 'test', concurrency: 1, pollMs: 10, leaseSeconds: 60, run: async () => undefined };

let stored: Awaited<ReturnType<typeof createDatabase>>;
let replicas: ReturnType<typeof openReplica>[];

/** The job queue of one replica. It runs no job until `start`. */
function openReplica() {
  const database = new Database({ databaseUrl: stored.url } as any);
  const log = { warn: vi.fn<(...args: any[]) => void>(), debug: vi.fn<(...args: any[]) => void>() };
  const onceConnected = vi.fn<(...args: any[]) => void>();
  const jobs = new Jobs(database, { onceConnected } as any, log as any);
  jobs.register(queue);
  return { database, jobs, log, start: onceConnected.mock.calls[0][0] };
}

function add(...delays: number[]) {
  const [{ jobs, database }] = replicas;
  return jobs.add(
    database,
    queue,
    delays.map((delaySeconds) => ({ id: randomUUID(), data: { delaySeconds }, delaySeconds })),
  );
}

const rows = (where = 'true') =>
  query<any>(stored.url, `SELECT id, data, state, start_after FROM frontdesk_jobs.job WHERE ${where} ORDER BY id`);
const dueAfterAnHour = () => rows("start_after > now() + '1 hour'");

beforeAll(async () => {
  stored = await createDatabase();
  replicas = [openReplica(), openReplica()];
  await add(0);
});
beforeEach(async () => void (await query(stored.url, 'DELETE FROM frontdesk_jobs.job')));
afterAll(async () => {
  for (const { jobs, database } of replicas) {
    await jobs.onModuleDestroy();
    await database.onApplicationShutdown();
  }
  await stored.drop();
});

it('shortens the delays that are too long, on two replicas at once, and brings no other job forward', async () => {
  await add(...Array.from({ length: 200 }, (_, index) => (index % 2 ? 86_400 + index : 600 + index)));
  const before = await rows();
  await Promise.all(replicas.map(({ jobs }) => jobs.capDelays(queue, 3600)));

  const after = await rows();
  expect(after).toEqual(before.map((row) => ({ ...row, start_after: expect.any(Date) })));
  expect(await dueAfterAnHour()).toEqual([]);
  // pg-boss's dates have whole milliseconds.
  const earlier = after.filter((row, index) => row.start_after - before[index].start_after < -2);
  expect(earlier.map(({ data }) => data.delaySeconds > 3600)).toEqual(Array(100).fill(true));
});

it('shortens the delays of version 0.1.0, whose jobs have no priority', async () => {
  await add(60, 86_400, 86_400, 60);
  await query(stored.url, 'UPDATE frontdesk_jobs.job SET priority = DEFAULT');
  await add(3000, 3000);
  await replicas[0].jobs.capDelays(queue, 3600);
  expect([(await rows()).length, await dueAfterAnHour()]).toEqual([6, []]);
});

it('rewrites only one job when no delay is too long', async () => {
  await add(10, 20, 30, 40);
  await replicas[0].jobs.capDelays(queue, 3600);
  expect(await rows('created_on > (SELECT min(created_on) FROM frontdesk_jobs.job)')).toHaveLength(1);
});

it('runs due jobs only, and warns when it cannot fetch any', async () => {
  const [{ start, log, database }] = replicas;
  await add(0, 86_400);
  await start();
  await vi.waitFor(async () => expect(await rows()).toMatchObject([{ data: { delaySeconds: 86_400 } }]), 30_000);
  expect(log.warn).not.toHaveBeenCalled();

  database.connections.abort();
  await vi.waitFor(
    () => expect(log.warn).toHaveBeenCalledWith(expect.anything(), 'Cannot reach the job queue'),
    30_000,
  );
});
