import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { type Desk, startDesk } from '../support/desk.js';
import { offering } from '../support/manifests.js';
import { startRedis } from '../support/redis.js';
import { startProxy } from '../support/tcp-proxy.js';

let redis: Awaited<ReturnType<typeof startRedis>>;
let proxy: Awaited<ReturnType<typeof startProxy>>;
let unlimited: Desk;
let replicas: Desk[];

beforeEach(async () => {
  redis = await startRedis();
  proxy = await startProxy(redis.url);
  unlimited = await startDesk();
  await unlimited.publish('team', offering('a'));
  const env = { DATABASE_URL: unlimited.databaseUrl, REDIS_URL: proxy.url, FRONTDESK_RATE_LIMIT: '2' };
  replicas = [await startDesk(env), await startDesk(env)];
  await logged('Redis is connected');
});
afterEach(async () => {
  for (const desk of [...replicas, unlimited]) await desk.stop();
  proxy.close();
  await redis.stop();
});

function logged(text: string, times = 1) {
  return vi.waitFor(() => {
    for (const { logs } of replicas) expect(logs.filter((line) => line.includes(text))).toHaveLength(times);
  }, 20_000);
}

/** What a new caller gets from writing to these replicas in turn. */
async function statusesAt(...order: number[]) {
  const token = await unlimited.token(['publish:team']);
  for (const desk of replicas) {
    await vi.waitFor(async () => expect((await desk.call('GET', '/v1/whoami', { token })).status).toBe(200), 10_000);
  }
  const statuses: number[] = [];
  for (const index of order) statuses.push((await replicas[index].publish('team', offering('a'), { token })).status);
  return statuses;
}

it('shares one limit between replicas, counts in memory while Redis is away, and shares again', async () => {
  expect(await statusesAt(0, 1, 0, 1)).toEqual([200, 200, 429, 429]);

  proxy.cut();
  await logged('Redis cannot be reached');
  expect(await statusesAt(0, 0, 0, 1)).toEqual([200, 200, 429, 200]);

  proxy.restore();
  await logged('Redis is connected', 2);
  expect(await statusesAt(0, 1, 0)).toEqual([200, 200, 429]);
});

it('does not hang on a Redis that does', async () => {
  redis.signal('SIGSTOP');
  expect(await statusesAt(0, 0, 0)).toEqual([200, 200, 429]);
});
