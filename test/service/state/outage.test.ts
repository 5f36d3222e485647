import pg from 'pg';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { createDatabase, type TestDatabase } from '../../support/database.js';
import { type Desk, startDesk } from '../../support/desk.js';
import { offering, skillNames } from '../../support/manifests.js';
import { query } from '../../support/sql.js';
import { startProxy } from '../../support/tcp-proxy.js';

const PATIENCE = { timeout: 15_000 };
let database: TestDatabase;
let proxy: Awaited<ReturnType<typeof startProxy>>;
let desk: Desk;

beforeEach(async () => {
  database = await createDatabase();
  proxy = await startProxy(database.url);
  desk = await startDesk({ DATABASE_URL: proxy.url });
  await desk.publish('billing', offering('refunds'));
});
afterEach(async () => {
  await desk.stop();
  proxy.close();
  await database.drop();
});

const liveSkills = async () => skillNames((await desk.document('billing')).json);

it('keeps reading and refuses writes while Postgres is away, then recovers', async () => {
  const token = await desk.token(['catalog:read']);
  proxy.cut();

  for (const write of [await desk.publish('billing', offering('x')), await desk.admin('PUT', '/v1/domains/new')]) {
    expect([write.status, write.json.code, write.headers['retry-after']]).toEqual([503, 'database_unavailable', '5']);
  }
  expect(await liveSkills()).toEqual(['refunds']);
  expect((await desk.document('billing', { token })).status).toBe(200);
  expect((await desk.call('GET', '/v1/domains')).json.domains).toHaveLength(1);
  await expect.poll(async () => (await desk.call('GET', '/readyz')).text, PATIENCE).toContain('unreachable');
  expect([(await desk.call('GET', '/readyz')).status, (await desk.call('GET', '/livez')).status]).toEqual([200, 200]);
  expect(desk.logs.join()).not.toContain(new URL(database.url).password);

  proxy.restore();
  expect((await desk.publish('billing', offering('x'))).json.revision).toBe(2);
});

it('gives up a write that hangs, and leaves no lock behind', async () => {
  const blocker = new pg.Client(database.url);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK TABLE requirements');
  expect((await desk.publish('billing', offering('stuck'))).status).toBe(503);
  const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  await expect.poll(() => query(database.url, waiting), PATIENCE).toEqual([]);
  await blocker.end();

  expect(await liveSkills()).toEqual(['refunds']);
  expect((await desk.publish('billing', offering('next'))).json.revision).toBe(2);
});

it('catches up on what other replicas wrote while it was cut off', async () => {
  proxy.cut();
  const other = await startDesk({ DATABASE_URL: database.url });
  await other.publish('billing', offering('invoices'));
  await other.stop();
  expect(await liveSkills()).toEqual(['refunds']);
  proxy.restore();
  await expect.poll(liveSkills, PATIENCE).toEqual(['invoices']);
});

it('reloads when the database goes back to an earlier state', async () => {
  await desk.publish('billing', offering('lost'));
  await query(
    database.url,
    `DELETE FROM changes WHERE seq = (SELECT seq FROM change_head); UPDATE change_head SET seq = seq - 1;
     DELETE FROM revisions WHERE number = 2; UPDATE domains SET head = 1`,
  );
  await expect.poll(liveSkills, PATIENCE).toEqual(['refunds']);
});

it('drops the oldest changes from a full log, and a replica that had not read them reloads', async () => {
  const other = await startDesk({ DATABASE_URL: database.url });
  const [{ id: cursor }] = (await other.call('GET', '/v1/changes')).json.changes;
  const [{ seq }] = await query(database.url, 'SELECT seq FROM changes WHERE id = $1', [cursor]);
  proxy.cut();
  await query(database.url, 'UPDATE change_head SET seq = $1::bigint + 199999', [seq]);
  await other.publish('billing', offering('invoices'));
  expect((await other.call('GET', `/v1/changes?since=${cursor}`)).json.code).toBe('cursor_unknown');
  await other.stop();

  proxy.restore();
  await expect.poll(liveSkills, PATIENCE).toEqual(['invoices']);
});
