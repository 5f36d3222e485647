import { beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { FrontdeskClient } from '#client';
import { type Desk, sharedDesk, startDesk } from '../../support/desk.js';
import { NETWORKING, offering } from '../../support/manifests.js';
import { mcpTool, startMcpServer } from '../../support/mcp-server.js';

let desk: Desk;
beforeAll(async () => {
  desk = await sharedDesk();
  await desk.publish('networking-core', NETWORKING);
});

const search = (q: string, token?: string, more = '', at = desk) =>
  at.call('GET', `/v1/search?q=${encodeURIComponent(q)}${more}`, { token });
const ids = async (...args: Parameters<typeof search>) => (await search(...args)).json.results.map(({ id }) => id);

it('answers a need with the tool, where to call it and how to authenticate', async () => {
  const { json } = await search('what would my terraform changes do?');
  expect(json).toMatchObject({ sources: [], mode: 'lexical' });
  expect(json.results[0]).toEqual({
    id: 'tool:networking-core/terraform/plan',
    kind: 'tool',
    org_id: 'networking-core',
    server: 'terraform',
    name: 'plan',
    description: 'Show what a Terraform change would do.',
    score: expect.any(Number),
    source: 'index',
    endpoint: 'https://mcp.networking.internal/v1/terraform',
    auth_required: ['oauth2'],
    scopes: ['tf:plan'],
    status: 'unknown',
  });
  const detail = await new FrontdeskClient({ url: desk.url }).capabilities.get(json.results[0].id);
  expect(detail.input_schema).toEqual({ type: 'object', properties: { workspace: { type: 'string' } } });
});

it('shows each caller only what they may see, and a hidden id is like a missing one', async () => {
  const servers = async (token?: string) => (await search('kind:server', token)).json.results.map(({ name }) => name);
  expect(await servers()).toEqual(['terraform']);
  expect(await servers(await desk.token(['catalog:read']))).toEqual(['runbooks', 'terraform']);
  expect(await servers(await desk.token(['logs:read']))).toEqual(['logs', 'terraform']);
  expect(await servers(desk.adminToken)).toEqual(['logs', 'runbooks', 'terraform']);

  const get = async (id: string) => (await desk.call('GET', `/v1/capabilities?id=${id}`)).json;
  for (const id of ['server:networking-core/logs', 'server:networking-core/none', 'server:nobody/logs', 'nonsense']) {
    expect(await get(id)).toMatchObject({ status: 404, code: 'capability_not_found' });
  }
  expect(await get('mcp:networking-core/terraform')).toMatchObject({ kind: 'server', name: 'terraform' });
});

it('finds a publish as soon as it returns, and forgets what is removed, rolled back, barred or retired', async () => {
  await desk.publish('zoo', offering('feed-zebras', 'wash/yaks'));
  expect(await ids('zebra yak')).toEqual(['skill:zoo/feed-zebras', 'skill:zoo/wash%2Fyaks']);
  await desk.publish('zoo', offering('feed-zebras'), { query: 'allow_breaking' });
  expect([await ids('yak*'), await ids('zebra')]).toEqual([[], ['skill:zoo/feed-zebras']]);
  await desk.admin('POST', '/v1/domains/zoo/rollback', { json: { revision: 1 } });
  expect(await ids('yak*')).toEqual(['skill:zoo/wash%2Fyaks']);
  await desk.admin('POST', '/v1/domains/zoo/rollback', { json: { revision: 2, allow_breaking: true } });
  expect(await ids('yak*')).toEqual([]);

  await desk.admin('PATCH', '/v1/domains/zoo', { json: { require_certificate: true } });
  expect(await ids('zebra', desk.adminToken)).toEqual([]);
  await desk.admin('PATCH', '/v1/domains/zoo', { json: { require_certificate: false } });
  expect(await ids('zebra')).toHaveLength(1);
  await desk.admin('DELETE', '/v1/domains/zoo');
  expect(await ids('zebra', desk.adminToken)).toEqual([]);
});

it('finds harvested tools on every replica, and says when their server is down', async () => {
  const server = await startMcpServer([mcpTool('translate_menu')]);
  const probing = await startDesk({ FRONTDESK_PROBE_SECONDS: '1' });
  const replica = await startDesk({ DATABASE_URL: probing.databaseUrl });
  onTestFinished(async () => void (await Promise.all([replica.stop().then(() => probing.stop()), server.stop()])));
  const found = (expected: object[]) =>
    vi.waitFor(async () => {
      expect((await search('translating', undefined, '', replica)).json.results).toMatchObject(expected);
    }, 30_000);

  await probing.publish('cafe', { visibility: 'public', mcp_servers: { s: { endpoint: server.url } } });
  await found([{ id: 'tool:cafe/s/translate_menu', status: 'up' }]);
  server.tools = [mcpTool('translate_bill')];
  await found([{ name: 'translate_bill' }]);
  await server.stop();
  await found([{ name: 'translate_bill', status: 'down', status_reason: expect.any(String) }]);
});

it('drops the quotes of a sentence that no entry holds, but never those of a short phrase', async () => {
  const description = 'Renew the parking permit for one of our vans';
  await desk.publish('fleet', { visibility: 'public', skills: [{ name: 'permit', description }, { name: 'parking' }] });
  const found = async (q: string) => {
    const { results, notice } = (await search(q)).json;
    return [results.length, notice?.includes('without its quotes') ?? false];
  };
  expect(await found(`"${description}"`)).toEqual([1, false]);
  expect(await found('"Could you please renew my permit for parking?"')).toEqual([2, true]);
  expect(await found('"permit parking"')).toEqual([0, false]);
});

it('pages by cursor', async () => {
  await desk.publish('many', offering('p-1', 'p-2', 'p-3'));
  const first = (await search('org:many kind:skill', undefined, '&limit=2')).json;
  const second = (await search('org:many kind:skill', undefined, `&limit=2&cursor=${first.next_cursor}`)).json;
  expect([...first.results, ...second.results].map(({ name }) => name)).toEqual(['p-1', 'p-2', 'p-3']);
  expect([second.total, second.next_cursor]).toEqual([3, undefined]);
});

it('takes 2,000 characters in any script, and names the limit past that', async () => {
  expect((await search('语'.repeat(2000))).status).toBe(200);
  expect((await search('😀'.repeat(2000))).status).toBe(200);
  expect((await search('a'.repeat(2001))).json).toMatchObject({ status: 400, detail: expect.stringContaining('2000') });
  expect((await search('a', undefined, '&limit=0')).json.detail).toContain('limit');
  expect((await desk.call('GET', '/v1/search?q=%00%ff%')).status).toBe(200);
});
