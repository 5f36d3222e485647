import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { startRegistry } from '#registry';
import { Database } from '../../../apps/registry/src/platform/database/database.js';
import { createDatabase } from '../../support/database.js';
import { ADMIN_TOKEN, deskForTest } from '../../support/desk.js';
import { freePort } from '../../support/free-port.js';
import { send } from '../../support/http.js';
import { offering } from '../../support/manifests.js';
import { eventually } from '../../support/processes.js';
import { query } from '../../support/sql.js';
import { startProxy } from '../../support/tcp-proxy.js';

async function ownDatabase() {
  const database = await createDatabase();
  onTestFinished(() => database.drop());
  return database.url;
}

it('reports its age only while it is cut off', async () => {
  const proxy = await startProxy(await ownDatabase());
  onTestFinished(() => void proxy.close());
  const desk = await deskForTest({ DATABASE_URL: proxy.url });
  await desk.publish('team', offering('x'));
  const age = async () => (await desk.document('team')).headers['frontdesk-catalog-age'];
  expect(await age()).toBeUndefined();
  proxy.cut();
  await eventually(async () => expect(Number(await age())).toBeGreaterThanOrEqual(2));
  proxy.restore();
  await eventually(async () => expect(await age()).toBeUndefined());
});

it('takes a token that another replica made a moment ago, even with no notification', async () => {
  const DATABASE_URL = await ownDatabase();
  const direct = await startProxy(DATABASE_URL);
  const [one, other] = [
    await deskForTest({ DATABASE_URL }),
    await deskForTest({ DATABASE_URL, DATABASE_DIRECT_URL: direct.url }),
  ];
  direct.close();
  for (let round = 0; round < 3; round++) {
    const token = await one.token(['catalog:read']);
    expect((await other.call('GET', '/v1/whoami', { token })).status).toBe(200);
  }
});

it('starts beside others on a new database', async () => {
  const database = await createDatabase({ empty: true });
  onTestFinished(() => database.drop());
  const env = { DATABASE_URL: database.url, FRONTDESK_PROBE_SECONDS: '30' };
  const starts = await Promise.allSettled(Array.from({ length: 4 }, () => deskForTest(env)));
  expect(starts.filter(({ status }) => status === 'rejected')).toEqual([]);
  const queues = await query(database.url, "SELECT name FROM frontdesk_jobs.queue WHERE policy = 'standard'");
  expect(queues).toContainEqual({ name: 'probes' });
});

it('is alive but not ready while it waits for a migration', async () => {
  const DATABASE_URL = await ownDatabase();
  const migrator = new pg.Client(DATABASE_URL);
  await migrator.connect();
  await migrator.query('SELECT pg_advisory_lock(72707369)');
  const port = await freePort();
  const health = () =>
    Promise.all(['livez', 'readyz'].map(async (path) => (await send(`http://127.0.0.1:${port}/${path}`)).status));
  const starting = deskForTest({ DATABASE_URL, FRONTDESK_HEALTH_PORT: String(port) });

  await eventually(async () => expect(await health()).toEqual([200, 503]));
  await migrator.end();
  await starting;
  expect(await health()).toEqual([200, 200]);
});

it('gives up waiting for a migration when told to stop', async () => {
  const DATABASE_URL = await ownDatabase();
  const migrator = new pg.Client(DATABASE_URL);
  await migrator.connect();
  onTestFinished(() => migrator.end());
  await migrator.query('SELECT pg_advisory_lock(72707369)');
  const stop = new AbortController();
  const env = { DATABASE_URL, PORT: '0', FRONTDESK_EMBEDDINGS: 'off', FRONTDESK_LOG_LEVEL: 'silent' };
  const starting = startRegistry({ ...env, FRONTDESK_WAIT_FOR_DATABASE: 'true' }, { signal: stop.signal });
  const waiters = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";
  await eventually(async () => expect((await migrator.query(waiters)).rowCount).toBe(1));

  stop.abort();
  await expect(starting).rejects.toThrow('aborted');
});

it('serves while the database hangs, and stops without waiting it out', async () => {
  const proxy = await startProxy(await ownDatabase());
  onTestFinished(() => void proxy.close());
  const desk = await deskForTest({ DATABASE_URL: proxy.url, FRONTDESK_PROBE_SECONDS: '1' });
  await desk.publish('team', offering('x'));
  proxy.hang();
  for (const path of ['/v1/search?q=x', '/readyz', '/metrics']) expect((await desk.call('GET', path)).status).toBe(200);
  expect((await desk.document('team')).status).toBe(200);

  const { pool } = desk.app.get(Database);
  const unanswered = pool.query('SELECT').catch((error: Error) => error.message);
  await desk.stop();
  expect(await unanswered).toContain('Connection terminated');
  expect(desk.logs.join()).toContain('Stopping without the database');
  expect([desk.logs.join().includes('Unclean stop'), pool.totalCount]).toEqual([false, 0]);
});

it('goes unready when told to stop, serves on for the delay, and then finishes requests and ends streams', async () => {
  const desk = await deskForTest({ FRONTDESK_SHUTDOWN_DELAY_SECONDS: '2' });
  await desk.publish('team', offering('x'));
  await desk.document('team');
  const headers = { accept: 'text/event-stream' };
  const streams = await Promise.all(['/v1/changes', '/sse'].map((path) => fetch(desk.url + path, { headers })));
  const upload = request(`${desk.url}/v1/domains/team/manifest`, {
    method: 'PUT',
    headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
  });
  upload.write('visibility: public\n');

  const stopped = desk.stop();
  const [read, ready, live] = await Promise.all([
    desk.document('team'),
    desk.call('GET', '/readyz'),
    desk.call('GET', '/livez'),
  ]);
  expect([read.status, read.headers.connection, ready.status, live.status]).toEqual([200, 'close', 503, 200]);

  // A stream that was cut rather than ended would reject.
  await Promise.all(streams.map((stream) => stream.text()));
  await expect(desk.document('team')).rejects.toThrow(/ECONNREFUSED|ECONNRESET|hang up/);
  const [response] = await once(upload.end('skills: [{ name: late }]\n'), 'response');
  expect(JSON.parse(await text(response)).revision).toBe(2);
  await stopped;
});
