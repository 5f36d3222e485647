import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, assert, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { SnapshotFile } from '../../../apps/registry/src/state/replica/snapshot-file.js';
import { Startup } from '../../../apps/registry/src/state/replica/startup.js';
import { createDatabase, type TestDatabase } from '../../support/database.js';
import { type Desk, deskForTest, startDesk } from '../../support/desk.js';
import { offering } from '../../support/manifests.js';
import { type McpServer, startMcpServer } from '../../support/mcp-server.js';
import { eventually } from '../../support/processes.js';
import { startProxy } from '../../support/tcp-proxy.js';

const AGE = 'frontdesk-catalog-age';
const HOUR = 3600;
let database: TestDatabase;
let proxy: Awaited<ReturnType<typeof startProxy>>;
let server: McpServer;
let folder: string;
let file: string;
let written: Buffer;
let tokens: { reader: string; revoked: string };
let before: string[];

function start(env: Record<string, string> = {}) {
  return deskForTest({ DATABASE_URL: proxy.url, FRONTDESK_DATA_DIR: folder, ...env });
}

const documents = (desk: Desk) =>
  Promise.all([undefined, tokens.reader].map(async (token) => (await desk.document('billing', { token })).text));
const backdate = (seconds: number) => utimesSync(file, new Date(), new Date(Date.now() - seconds * 1000));

beforeAll(async () => {
  [database, server] = await Promise.all([createDatabase(), startMcpServer()]);
  proxy = await startProxy(database.url);
  folder = mkdtempSync(join(tmpdir(), 'frontdesk-snapshot-'));
  file = new SnapshotFile(folder, proxy.url).path;

  const desk = await startDesk({ DATABASE_URL: proxy.url, FRONTDESK_DATA_DIR: folder, FRONTDESK_PROBE_SECONDS: '1' });
  await desk.publish('billing', {
    visibility: 'public',
    description: 'Café\u2028 语',
    mcp_servers: { s: { endpoint: server.url } },
    skills: [{ name: 'hidden', visibility: 'internal' }],
  });
  const revoked = (await desk.admin('POST', '/v1/tokens', { json: { name: 'old', scopes: ['catalog:read'] } })).json;
  tokens = { reader: await desk.token(['catalog:read']), revoked: revoked.token };
  await eventually(async () => assert.equal((await desk.document('billing')).json.mcp_servers.s.status, 'up'));
  await desk.admin('DELETE', `/v1/tokens/${revoked.id}`);
  before = await documents(desk);
  await desk.stop();
  written = readFileSync(file);
});
beforeEach(() => {
  proxy.cut();
  writeFileSync(file, written);
});
afterAll(async () => {
  proxy.close();
  await Promise.all([server.stop(), database.drop()]);
  rmSync(folder, { recursive: true });
});

it('is one file that only its owner can read, with no token in it', async () => {
  expect(readdirSync(folder)).toHaveLength(1);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(JSON.stringify(await new SnapshotFile(folder, proxy.url).read())).not.toContain(tokens.reader);
});

it('gives the same bytes to the same callers, and says how old they are', async () => {
  backdate(HOUR);
  const desk = await start();
  expect(before[1]).toContain('hidden');
  expect(await documents(desk)).toEqual(before);
  expect((await desk.document('billing', { token: tokens.revoked })).status).toBe(401);

  const cached = await desk.document('billing');
  const unchanged = await desk.document('billing', { headers: { 'if-none-match': cached.headers.etag } });
  const found = await desk.call('GET', '/v1/search?q=plan');
  expect([cached.text, unchanged.status, found.json.results[0].name]).toEqual([before[0], 304, 'plan']);
  for (const { headers } of [cached, unchanged, found]) expect(Math.floor(headers[AGE] / HOUR)).toBe(1);
  expect((await desk.call('GET', '/readyz')).status).toBe(200);
  expect((await desk.publish('billing', offering('x'))).json.code).toBe('database_unavailable');

  // Serving it does not make it newer.
  await desk.stop();
  expect(Date.now() - statSync(file).mtimeMs).toBeGreaterThanOrEqual(HOUR * 1000);
});

it('stops serving once it is too old, until the database is back', async () => {
  const desk = await start({ FRONTDESK_SNAPSHOT_MAX_AGE_SECONDS: '6' });
  expect(await documents(desk)).toEqual(before);
  await eventually(async () => expect((await desk.document('billing')).json.code).toBe('database_unavailable'));
  expect([(await desk.call('GET', '/readyz')).status, (await desk.call('GET', '/livez')).status]).toEqual([503, 200]);
  proxy.restore();
  await eventually(async () => expect(await documents(desk)).toEqual(before));
});

it.each([
  ['too old', () => backdate(25 * HOUR), 'older than'],
  ['cut short', () => writeFileSync(file, written.subarray(0, -4)), 'unexpected end'],
  ['empty', () => writeFileSync(file, ''), 'cannot be used'],
  ['of a later format', () => writeFileSync(file, gzipSync('{"format":2}\n')), 'format is not known'],
])('is not served when it is %s', async (_, spoil, reason) => {
  spoil();
  const desk = await start({ FRONTDESK_WAIT_FOR_DATABASE: 'true' });
  expect([(await desk.document('billing')).status, (await desk.call('GET', '/readyz')).status]).toEqual([503, 503]);
  expect(desk.logs.join()).toContain(reason);
});

it('belongs to one database, whatever the password', async () => {
  await expect(start({ DATABASE_URL: `${proxy.url}_other` })).rejects.toThrow(/cannot be reached.*no snapshot/);
  const rotated = Object.assign(new URL(proxy.url), { password: 'new' }).href;
  expect(await documents(await start({ DATABASE_URL: rotated }))).toEqual(before);
});

it('opens format 1', async () => {
  const manifest = { format: 1, org_id: 'old', hosts: [], visibility: 'public', entries: [], description: 'Kept.' };
  const published = { manifest, revision: 3, hosts: [], requiresCertificate: false };
  const lines = [{ format: 1 }, ['domain', { orgId: 'old', grantedHosts: [], requiresCertificate: false, published }]];
  writeFileSync(file, gzipSync(lines.map((line) => `${JSON.stringify(line)}\n`).join('')));
  expect((await (await start()).document('old')).json).toMatchObject({ description: 'Kept.', revision: 3 });
});

it('only warns when it cannot be written', async () => {
  proxy.restore();
  const desk = await start({ FRONTDESK_DATA_DIR: join(file, 'below-a-file') });
  await eventually(() => expect(desk.logs.join()).toContain('Cannot write the snapshot'));
  expect(await documents(desk)).toEqual(before);
});

it('migrates when a database that it waited for appears, and takes the first publish', async () => {
  const empty = await createDatabase({ empty: true });
  const late = await startProxy(empty.url);
  onTestFinished(() => (late.close(), empty.drop()));
  late.cut();
  const env = { DATABASE_URL: late.url, FRONTDESK_WAIT_FOR_DATABASE: 'true', FRONTDESK_PROBE_SECONDS: '1' };
  const desk = await deskForTest(env);
  expect((await desk.call('GET', '/livez')).status).toBe(200);
  // As if the next try of the start were still to come when polling finds the database.
  await desk.app.get(Startup).stop();
  late.restore();
  await eventually(async () => expect((await desk.call('GET', '/readyz')).status).toBe(200));
  expect((await desk.publish('new', { mcp_servers: { s: { endpoint: server.url } } })).status).toBe(201);
});

it('gives way to the database when that returns: catches up, probes, and writes a new one', async () => {
  const desk = await start({ FRONTDESK_PROBE_SECONDS: '1' });
  const other = await startDesk({ DATABASE_URL: database.url });
  await other.publish('newcomer', offering('x'));
  await Promise.all([other.stop(), server.stop()]);
  proxy.restore();

  await eventually(async () => expect((await desk.document('billing')).json.mcp_servers.s.status).toBe('down'));
  const { status, headers } = await desk.document('newcomer');
  expect([status, headers[AGE]]).toEqual([200, undefined]);
  await eventually(async () => expect((await new SnapshotFile(folder, proxy.url).read()).domain).toHaveLength(2));
});
