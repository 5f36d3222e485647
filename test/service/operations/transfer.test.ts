import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { exportDatabase } from '#registry';
import { DERIVED_TABLES, EXPORTED_TABLES } from '../../../apps/registry/src/operations/backup/tables.js';
import { DeclaredDomains } from '../../../apps/registry/src/publishing/gitops/declared-domains.js';
import { BIN, recordingServer, workspace } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { createDatabase } from '../../support/database.js';
import { ADMIN_TOKEN, type Desk, deskForTest, startDesk } from '../../support/desk.js';
import { freePort } from '../../support/free-port.js';
import { lockTable } from '../../support/lock-table.js';
import { offering } from '../../support/manifests.js';
import { type McpServer, mcpTool, startMcpServer } from '../../support/mcp-server.js';
import { eventually } from '../../support/processes.js';
import { query } from '../../support/sql.js';
import { GITHUB } from '../../support/workloads.js';

const SAME_URL = { FRONTDESK_PUBLIC_URL: 'https://frontdesk.test' };
const AWKWARD = 'Café "5 €" \\ \u2028 😀';

let source: Desk;
let server: McpServer;
let token: string;
let revoked: string;
let file: Buffer;

function started(env: Record<string, string> = {}) {
  return deskForTest({ ...SAME_URL, ...env });
}

const at = (desk: Desk) => ({ env: { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN } });
const exported = async (desk: Desk) => (await desk.admin('POST', '/v1/export')).bytes;
const imported = (desk: Desk, body: Buffer, more = '') => desk.admin('POST', `/v1/import${more}`, { body });
const actions = async (desk: Desk) =>
  (await desk.admin('GET', '/v1/audit?limit=1000')).json.events.map((event) => `${event.action} ${event.outcome}`);

async function served(desk: Desk) {
  const paths = ['/v1/domains', '/v1/domains/billing/revisions', '/v1/domains/billing/publishers', '/v1/tokens'];
  paths.push('/v1/status', '/v1/changes', '/v1/webhooks', '/v1/domains/billing/audit', '/v1/domains/old/revisions');
  const replies = await Promise.all([
    desk.document('billing'),
    desk.document('billing', { token }),
    desk.document('billing', { token: revoked }),
    ...paths.map((path) => desk.admin('GET', path)),
  ]);
  return replies.map(({ status, text, headers }) => ({ status, etag: headers.etag, text: status === 200 && text }));
}

beforeAll(async () => {
  [source, server] = await Promise.all([startDesk({ ...SAME_URL, FRONTDESK_PROBE_SECONDS: '3600' }), startMcpServer()]);
  await source.publish('old', offering('gone'));
  await source.admin('DELETE', '/v1/domains/old');
  await source.publish('billing', offering('refund'));
  await source.publish('billing', {
    visibility: 'public',
    description: AWKWARD,
    hosts: ['api.billing.test'],
    mcp_servers: { charges: { endpoint: server.url, pin: true } },
    skills: [{ name: 'audit', description: 'Audits.', visibility: 'internal' }],
  });
  await vi.waitUntil(async () => (await source.document('billing')).text.includes('Does plan.'), 45_000);
  server.tools = [mcpTool('plan', { description: 'Not accepted.' })];
  await source.admin('POST', '/v1/domains/billing/refresh');
  await source.admin('POST', '/v1/domains/billing/publishers', { json: GITHUB.rule });
  token = await source.token(['catalog:read', 'publish:billing']);
  const { json } = await source.admin('POST', '/v1/tokens', { json: { name: 'old', scopes: ['admin'] } });
  await source.admin('DELETE', `/v1/tokens/${json.id}`);
  revoked = json.token;
  file = await exported(source);
});
afterAll(() => Promise.all([source.stop(), server.stop()]));

it('exports every table that is not listed as derived', async () => {
  const tables = await query(source.databaseUrl, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
  const listed = [...EXPORTED_TABLES.map(({ name }) => name), ...DERIVED_TABLES];
  expect(tables.map(({ tablename }) => tablename).toSorted()).toEqual(listed.toSorted());
});

it('moves a registry through the API, and every replica then serves the same bytes and probes', async () => {
  const { cli, cwd } = workspace();
  const target = await started({ FRONTDESK_PROBE_SECONDS: '3600' });
  const replica = await started({ DATABASE_URL: target.databaseUrl });
  const { listings } = server;

  expect(await cli('export all.gz', at(source))).toMatchObject({ code: 0, stderr: '' });
  expect(readdirSync(cwd)).toEqual(['all.gz']);
  expect(statSync(join(cwd, 'all.gz')).mode & 0o777).toBe(0o600);
  expect((await actions(source))[0]).toBe('registry.export done');
  const run = await cli('import all.gz', at(target));

  expect(run.stdout).toMatch(/^Imported 2 domains, 3 revisions, 2 API tokens and 0 webhooks, as they were at 2/);
  const expected = await served(source);
  expect(expected.map(({ status }) => status).slice(0, 5)).toEqual([200, 200, 401, 200, 200]);
  expect(expected[0].text).toContain('Does plan.');
  expect(await served(target)).toEqual(expected);
  await eventually(async () => expect(await served(replica)).toEqual(expected));
  expect(await actions(target)).toEqual(['registry.import done', ...(await actions(source))]);

  await eventually(() => expect(server.listings).toBeGreaterThan(listings));
  // The pin came along, so the new probe does not let the changed tool in.
  await target.admin('POST', '/v1/domains/billing/refresh');
  expect((await target.document('billing')).text).toBe(expected[0].text);
  expect((await replica.publish('billing', offering('next'), { token })).json.revision).toBe(3);
});

it('moves a registry into a data folder and from there into an empty database, through pipes too', async () => {
  const { cli, cwd, env } = workspace({ 'all.gz': file });
  const database = await createDatabase({ empty: true });
  onTestFinished(() => database.drop());

  expect((await cli('export --database none.gz')).stderr).toContain('There is no embedded database in');
  const outside = { env: { DATABASE_URL: database.url } };
  const mixed = { env: { ...outside.env, DATABASE_DIRECT_URL: source.databaseUrl } };
  expect((await cli('export --database none.gz', mixed)).stderr).toContain('holds no registry');
  expect(await cli('import --database all.gz')).toMatchObject({ code: 0, stderr: '' });
  const piped = spawnSync(process.execPath, [BIN, 'export', '--database', '-'], { cwd, env });
  const options = { cwd, env: { ...env, ...outside.env }, input: piped.stdout, encoding: 'utf8' } as const;
  expect(spawnSync(process.execPath, [BIN, 'import', '--database', '-'], options)).toMatchObject({ status: 0 });

  const target = await started(outside.env);
  expect(await served(target)).toEqual(await served(source));
  const [latest] = (await target.admin('GET', '/v1/audit')).json.events;
  expect(latest).toMatchObject({ caller: 'database', action: 'registry.import', detail: { revisions: 3 } });
});

it('replaces content only when told to, and keeps the audit log, webhook secrets and cursors', async () => {
  const desk = await started();
  const receiver = await recordingServer(() => ({}));
  await desk.publish('kept', offering('a'));
  const { secret } = (await desk.admin('POST', '/v1/webhooks', { json: { url: receiver.url, domains: ['kept'] } }))
    .json;
  const cursor = async () => (await desk.admin('GET', '/v1/changes?since=now')).json.next_cursor;
  const earlier = await cursor();
  const { cli } = workspace({ 'all.gz': await exported(desk) });
  await desk.publish('later', offering('b'));
  const laterToken = await desk.token(['admin']);
  const later = await cursor();

  const refused = await cli('import all.gz --json', at(desk));
  expect(refused.json()).toMatchObject({ code: 'registry_not_empty', detail: expect.stringContaining('domains: 2') });
  expect((await desk.document('later', { token: laterToken })).status).toBe(200);
  const before = await actions(desk);
  expect((await cli('import all.gz --replace', at(desk))).code).toBe(0);

  expect((await desk.admin('GET', '/v1/domains')).json.domains.map(({ org_id }) => org_id)).toEqual(['kept']);
  expect((await desk.document('kept', { token: laterToken })).status).toBe(401);
  expect(await actions(desk)).toEqual(['registry.import done', ...before]);
  expect((await desk.admin('GET', `/v1/changes?since=${later}`)).status).toBe(410);
  await desk.publish('kept', offering('c'));
  expect((await desk.admin('GET', `/v1/changes?since=${earlier}`)).json.changes).toHaveLength(1);
  const { body, headers } = await eventually(() => receiver.requests[0] ?? Promise.reject(new Error('None yet')));
  expect(new Webhook(secret).verify(body, headers as any)).toMatchObject({ type: 'domain.published' });
});

it('takes a fresh install with declared domains for empty, and declares them again', async () => {
  const desk = await started(configured({ domains: [{ org_id: 'declared', hosts: ['api.declared.test'] }] }));
  const domains = async () => (await desk.admin('GET', '/v1/domains')).json.domains.map(({ org_id }) => org_id);
  await eventually(async () => expect(await domains()).toEqual(['declared']));

  expect((await imported(desk, file)).status).toBe(200);

  await desk.app.get(DeclaredDomains).renew();
  expect(await domains()).toEqual(['billing', 'declared']);
});

const TRANSFERS =
  "FROM pg_stat_activity WHERE application_name = 'frontdesk-transfer' AND datname = current_database()";

it('fetches wide rows a few at a time and only as they are taken, all from one moment', async () => {
  const desk = await started();
  await desk.publish('first', offering('a'));
  const wide = `INSERT INTO revisions (org_id, number, digest, manifest, author)
    SELECT 'first', -n, '', $1, '' FROM generate_series(1, 20) n`;
  await query(desk.databaseUrl, wide, [randomBytes(500_000).toString('hex')]);

  const bytes = await exportDatabase({ DATABASE_URL: desk.databaseUrl }, async (stream) => {
    const paused = `SELECT ${TRANSFERS} AND state = 'idle in transaction' AND query ~ '^FETCH [0-9]{1,2} '`;
    await eventually(async () => expect(await query(desk.databaseUrl, paused)).toHaveLength(1));
    expect((await desk.publish('meanwhile', offering('b'))).status).toBe(201);
    return buffer(stream);
  });

  const content = gunzipSync(bytes);
  expect([content.includes('"subject":"first"'), content.includes('meanwhile')]).toEqual([true, false]);
});

it('leaves the file before as it was when the database is lost during an export', async () => {
  const { cli, cwd, read } = workspace({ 'all.gz': 'before' });
  expect((await cli('export all.gz', at(source))).stderr).toContain('To replace it, use --force');
  onTestFinished(await lockTable(source.databaseUrl, 'webhook_deliveries'));

  const running = cli('export all.gz --force', at(source));
  const kill = `SELECT pg_terminate_backend(pid) ${TRANSFERS} AND wait_event = 'relation'`;
  await eventually(async () => expect(await query(source.databaseUrl, kill)).toHaveLength(1));

  expect((await running).code).toBe(3);
  expect([readdirSync(cwd), read('all.gz')]).toEqual([['all.gz'], 'before']);
});

it('keeps nothing of a reply that a proxy cut or replaced', async () => {
  const { cli, cwd } = workspace();
  const answers = [
    ['application/gzip', file.subarray(0, -4), 'export_incomplete'],
    ['application/gzip', '', 'export_incomplete'],
    ['text/html', '<h1>Sign in</h1>', 'unexpected_reply'],
  ] as const;
  for (const [type, body, code] of answers) {
    const proxy = await recordingServer((response) => response.setHeader('content-type', type).end(body));
    expect((await cli(`export all.gz --json --url ${proxy.url}`)).json().code).toBe(code);
  }
  expect(readdirSync(cwd)).toEqual([]);
});

it('names the cause when a command cannot start', async () => {
  const { cli, cwd } = workspace({ 'all.gz': file, 'large.bin': Buffer.alloc(20_000_000, 'x') }, at(source).env);
  const stopped = { FRONTDESK_URL: '', PORT: String(await freePort()) };
  const causes: [string, string, Record<string, string>?][] = [
    ['import missing.gz', 'Cannot read missing.gz: there is no such file'],
    ['import --database missing.gz', 'Cannot read missing.gz: there is no such file'],
    ['import large.bin', 'not a Frontdesk export'],
    ['import --database large.bin', 'not a Frontdesk export'],
    ['import large.bin', 'admin', { FRONTDESK_TOKEN: token }],
    ['export new.gz', 'admin', { FRONTDESK_TOKEN: token }],
    ['export no/folder.gz', 'Cannot write no/folder.gz'],
    ['export .', 'not a regular file'],
    ['export new.gz', 'add --database', stopped],
    [`import all.gz --database --url ${source.url}`, 'not both'],
  ];
  for (const [line, cause, env] of causes) {
    const { code, stderr } = await cli(line, { env });
    expect([code > 0, stderr], line).toEqual([true, expect.stringContaining(cause)]);
  }
  expect(readdirSync(cwd)).toEqual(['all.gz', 'large.bin']);
  expect(readFileSync(join(cwd, 'all.gz'))).toEqual(file);
});
