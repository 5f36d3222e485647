import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, it, onTestFinished } from 'vitest';
import { Dialler } from '#outbound';
import { PeerIndex } from '../../../apps/registry/src/peers/peer-index.js';
import { recordingServer, workspace } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { ADMIN_TOKEN, type Desk, DOCUMENT, startDesk } from '../../support/desk.js';
import { offering, skillNames } from '../../support/manifests.js';
import { query } from '../../support/sql.js';
import { startProxy } from '../../support/tcp-proxy.js';

let desk: Desk;
beforeAll(async () => void (desk = await startDesk()));
afterEach(async () => {
  for (const { name } of await peers()) await desk.admin('DELETE', `/v1/peers/${name}`);
});
afterAll(() => desk.stop());

const peers = async (at = desk) => (await at.admin('GET', '/v1/peers')).json.peers;
const sync = async (name: string, at = desk) => (await at.admin('POST', `/v1/peers/${name}/sync`)).json;
const found = async (q: string, token?: string) =>
  (await desk.call('GET', `/v1/search?q=${q}`, { token })).json.results;
const head = async () => (await query(desk.databaseUrl, 'SELECT seq FROM change_head'))[0];

/** A static document that the test can change or break. */
async function site(org_id: string, ...skills: string[]) {
  const document = { org_id, mcp_servers: {} as object, skills: offering(...skills).skills, agents: [], prompts: [] };
  const state = { document, rubbish: false };
  const server = await recordingServer((response) => (state.rubbish ? response.end('<html>') : state.document));
  return Object.assign(state, server, { address: server.url + DOCUMENT });
}

async function follow(name: string, url: string, more: object = { visibility: 'public' }) {
  expect((await desk.admin('POST', '/v1/peers', { json: { name, url, ...more } })).status).toBe(201);
  const result = await sync(name);
  expect(result.peer).toMatchObject({ status: 'ok' });
  return result;
}

it('shows the origin everywhere, and marks endpoints elsewhere', async () => {
  const peer = await site('payments', 'refund');
  peer.document.mcp_servers = {
    near: { endpoint: `${peer.url}/mcp`, auth_required: [], status: 'up' },
    far: { endpoint: 'http://127.0.0.1:1/mcp', auth_required: [] },
  };
  await follow('pay', `${peer.address}?signature=secret`);
  const origin = { peer: 'pay', url: peer.address, changed_at: expect.any(String), stale: false };
  const aged = { ...origin, age_seconds: expect.any(Number) };

  const { json: document } = await desk.document('payments');
  expect(document.origin).toEqual(origin);
  expect(document.mcp_servers).toMatchObject({ near: { status: 'up' }, far: { cross_origin: true } });
  expect(document.mcp_servers.near).not.toHaveProperty('cross_origin');
  expect(await found('far')).toMatchObject([{ id: 'server:payments/far', origin: aged, cross_origin: true }]);
  expect((await desk.call('GET', '/v1/domains/payments')).json).toMatchObject({ origin: aged, hosts: [] });
  expect((await desk.call('GET', DOCUMENT)).json.domains).toMatchObject([{ org_id: 'payments', origin }]);
  const { servers } = (await desk.call('GET', '/v0.1/servers?search=near')).json;
  expect(servers).toMatchObject([{ _meta: { 'internal.frontdesk/server': { origin } } }]);
  const everything = [await peers(), (await desk.admin('GET', '/v1/audit')).json, await found('')];
  expect(JSON.stringify(everything)).not.toContain('secret');

  const params = { name: 'search', arguments: { query: 'far' } };
  const overMcp = await desk.call('POST', '/mcp', {
    json: { jsonrpc: '2.0', id: 1, method: 'tools/call', params },
    headers: { accept: 'application/json, text/event-stream' },
  });
  expect(overMcp.text).toContain('"peer":"pay","cross_origin":true');
  expect((await desk.admin('GET', '/v1/domains/payments/revisions')).status).toBe(404);
});

it("gives sight by the peer's visibility alone, and hides the rest as if it were not there", async () => {
  const absent = (await desk.document('ledger')).json.detail;
  await follow('inner', (await site('ledger', 'reconcile')).address, {});
  const visible_to = { scopes: ['audit:read'] };
  await follow('few', (await site('vault', 'reconcile')).address, { visibility: 'restricted', visible_to });
  const seen = async (...scopes: string[]) => {
    const token = scopes.length > 0 ? await desk.token(scopes) : undefined;
    const statuses = await Promise.all(['ledger', 'vault'].map((id) => desk.document(id, { token })));
    return [statuses.map(({ status }) => status), (await found('reconcile', token)).length];
  };
  expect(await seen('admin')).toEqual([[200, 200], 2]);
  expect(await seen('catalog:read')).toEqual([[200, 404], 1]);
  expect(await seen('audit:read')).toEqual([[404, 200], 1]);
  expect(await seen('publish:ledger', 'publish:vault')).toEqual([[404, 404], 0]);
  expect(await seen()).toEqual([[404, 404], 0]);
  expect((await desk.document('ledger')).json.detail).toBe(absent);
});

it('serves a local domain before any peer, and an older peer before a newer', async () => {
  await follow('z-older', (await site('shared', 'older')).address);
  expect((await follow('a-newer', (await site('shared', 'newer')).address)).peer.shadowed).toEqual(['shared']);
  expect(await found('kind:skill')).toMatchObject([{ name: 'older' }]);
  await desk.admin('DELETE', '/v1/peers/z-older');
  expect(await found('kind:skill')).toMatchObject([{ name: 'newer' }]);

  await desk.admin('PUT', '/v1/domains/shared', { json: {} });
  expect(await found('kind:skill')).toEqual([]);
  await desk.publish('shared', { ...offering('local'), visibility: 'internal' });
  expect(await found('kind:skill')).toEqual([]);
  expect(skillNames((await desk.document('shared', { token: ADMIN_TOKEN })).json)).toEqual(['local']);
});

it('keeps the last good copy through rubbish, and writes the outage once', async () => {
  const peer = await site('shop', 'sell', 'buy');
  await follow('shop', peer.address);
  peer.rubbish = true;
  expect((await sync('shop')).peer).toMatchObject({ status: 'stale', stale_reason: 'peer_invalid', entries: 2 });
  const before = await head();
  await sync('shop');
  expect(await head()).toEqual(before);
  expect(await found('sell')).toMatchObject([{ origin: { stale: true, stale_since: expect.any(String) } }]);

  peer.rubbish = false;
  peer.document.skills.pop();
  expect(await sync('shop')).toMatchObject({ changed: 1, peer: { status: 'ok' } });
  expect(await found('org:shop+kind:skill')).toMatchObject([{ name: 'sell', origin: { stale: false } }]);
});

it("does not let a peer's domain pass for a retired one of the same id", async () => {
  const since = (await desk.admin('GET', '/v1/changes?since=now')).json.next_cursor;
  const peer = await site('gone');
  peer.document.mcp_servers = { pay: { endpoint: 'http://127.0.0.1:1/mcp', auth_required: [] } };
  await follow('heir', peer.address);
  await desk.publish('gone', { visibility: 'internal', mcp_servers: { pay: { endpoint: `${peer.url}/mcp` } } });
  await desk.publish('user', { visibility: 'internal', skills: [{ name: 'n', requires: ['mcp:gone/pay'] }] });
  expect((await desk.admin('DELETE', '/v1/domains/gone?allow_breaking=true')).status).toBeLessThan(300);
  onTestFinished(async () => void (await desk.admin('DELETE', '/v1/domains/user')));

  const told = async (token?: string) =>
    (await desk.call('GET', `/v1/changes?since=${since}`, { token })).json.changes.map(({ type }) => type);
  expect(await told()).toEqual([]);
  expect(await told(ADMIN_TOKEN)).toContain('dependency.removed');
  const { cli } = workspace({}, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN });
  expect((await cli('dependents user --mine')).stdout).toContain('gone [peer heir]');
  expect((await cli('connect claude-code gone/pay')).stderr).toMatch(/copied from the peer heir.*another origin/s);
});

it('marks the one domain of a Frontdesk that fails, also after its settings change', async () => {
  const broken = new Set<string>();
  const pages = {
    [DOCUMENT]: { registry: 'x', domains: ['one', 'two'].map((org_id) => ({ org_id, url: `/${org_id}` })) },
    '/one': { org_id: 'one', mcp_servers: {}, skills: [{ name: 'lift' }] },
    '/two': { org_id: 'two', mcp_servers: {}, skills: [{ name: 'lift' }] },
  };
  const server = await recordingServer((response) => (broken.has(response.req.url!) ? {} : pages[response.req.url!]));
  const staleness = async () => {
    await sync('desk');
    return Object.fromEntries((await found('lift')).map(({ org_id, origin }) => [org_id, origin.stale]));
  };
  await follow('desk', server.url + DOCUMENT);
  broken.add('/two');
  expect(await staleness()).toEqual({ one: false, two: true });
  await query(desk.databaseUrl, 'UPDATE peers SET reading = NULL');
  await desk.app.get(PeerIndex).loadAll();
  expect(await staleness()).toEqual({ one: false, two: true });
  broken.clear();
  expect(await staleness()).toEqual({ one: false, two: false });
});

it('takes a key that PowerShell saved as UTF-16', async () => {
  const { cli, cwd } = workspace({}, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN });
  writeFileSync(join(cwd, 'keys.json'), `\uFEFF${(await cli('key export')).stdout}`, 'utf16le');
  expect((await cli(`peer add ${desk.url} --key keys.json --no-sync`)).code).toBe(0);
});

it('is managed from the CLI', async () => {
  const peer = await site('tools', 'hammer');
  const { cli } = workspace({}, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN });
  expect((await cli(`peer add ${peer.address} --name shed`)).stdout).toContain('shed is ok, with 1 domain and 1 entry');
  expect((await cli(`peer add ${peer.address} --name shed`)).code).toBe(0);
  expect((await cli(`peer add ${peer.address} --name shed --group a`)).stderr).toContain('other settings');
  peer.rubbish = true;
  expect((await cli('peer sync shed')).code).toBe(1);
  expect((await cli('peer list')).stdout).toMatch(/shed +agent-capabilities +internal +stale.*Stale since/s);
  expect((await cli('search hammer')).stdout).toContain('hammer (skill of tools) [peer shed] [stale]');
  expect((await cli('peer remove shed')).code).toBe(0);
  expect(await found('hammer', ADMIN_TOKEN)).toEqual([]);
});

it.each([
  [{ token_file: 'token' }, 'token_file'],
  [{ url: 'http://user:word@127.0.0.1:1' }, 'without a user name'],
  [{ visibility: 'restricted' }, 'must name a scope or a group'],
  [{ key: 'no key' }, 'key: '],
])('refuses %j', async (fields, text) => {
  const reply = await desk.admin('POST', '/v1/peers', { json: { url: 'http://127.0.0.1:1', ...fields } });
  expect([reply.status, reply.json.detail]).toEqual([400, expect.stringContaining(text)]);
});

it('follows the configuration file, whose token goes only to the origin of its peer', async () => {
  const moved = await site('moved', 'pack');
  const front = await recordingServer((response) => response.writeHead(302, { location: moved.address }).end());
  const token_file = join(workspace({ token: 'sesame\n' }).cwd, 'token');
  const replica = (list: object[]) => startDesk({ DATABASE_URL: desk.databaseUrl, ...configured({ peers: list }) });

  const first = await replica([{ name: 'front', url: front.url + DOCUMENT, token_file }]);
  expect((await sync('front', first)).peer).toMatchObject({ status: 'ok', declared: true, visibility: 'internal' });
  await first.stop();
  expect([front, moved].map(({ requests }) => requests[0]!.headers.authorization)).toEqual([
    'Bearer sesame',
    undefined,
  ]);
  expect((await sync('front')).code).toBe('wrong_state');
  expect((await desk.admin('DELETE', '/v1/peers/front')).status).toBe(409);

  const second = await replica([]);
  onTestFinished(() => second.stop());
  expect(await peers(second)).toEqual([]);
});

it('applies the address policy to each redirect', async () => {
  const target = await site('any');
  const front = await recordingServer((response) => response.writeHead(302, { location: target.address }).end());
  const dialler = new Dialler({ allowLoopback: true, onlyOrigins: [front.url] });
  await expect(dialler.get(front.url, { deadlineMs: 5000 })).rejects.toMatchObject({ reason: 'not_allowed' });
  expect(target.requests).toEqual([]);
});

it('keeps copies in the disk snapshot and in an export', async () => {
  await follow('kept', (await site('archive', 'store')).address);
  const { text } = await desk.document('archive');
  const folder = mkdtempSync(join(tmpdir(), 'frontdesk-peers-'));
  const proxy = await startProxy(desk.databaseUrl);
  onTestFinished(() => (proxy.close(), rmSync(folder, { recursive: true })));
  const env = { DATABASE_URL: proxy.url, FRONTDESK_DATA_DIR: folder };
  await (await startDesk(env)).stop();
  proxy.cut();

  const [cutOff, empty] = await Promise.all([startDesk(env), startDesk()]);
  onTestFinished(async () => void (await Promise.all([cutOff.stop(), empty.stop()])));
  await empty.admin('POST', '/v1/import', { body: (await desk.admin('POST', '/v1/export')).bytes });
  expect([(await cutOff.document('archive')).text, (await empty.document('archive')).text]).toEqual([text, text]);
});
