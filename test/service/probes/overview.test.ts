import { afterAll, beforeAll, expect, it } from 'vitest';
import { FrontdeskClient } from '#client';
import { ADMIN_TOKEN, type Desk, startDesk } from '../../support/desk.js';
import { type McpServer, startMcpServer } from '../../support/mcp-server.js';

let desk: Desk;
let servers: McpServer[];
let admin: FrontdeskClient;
let anonymous: FrontdeskClient;
beforeAll(async () => {
  servers = await Promise.all([startMcpServer(), startMcpServer()]);
  desk = await startDesk({ FRONTDESK_PROBE_SECONDS: '3600', FRONTDESK_EGRESS_ALLOW: '127.0.0.1/32' });
  admin = new FrontdeskClient({ url: desk.url, token: ADMIN_TOKEN });
  anonymous = new FrontdeskClient({ url: desk.url });
  await servers[1].stop();
  await desk.publish('billing', {
    hosts: ['api.money.test'],
    visibility: 'public',
    mcp_servers: {
      live: { endpoint: servers[0].url, tools: [{ name: 'plan', deprecated: { reason: 'Slow.' } }, { name: 'gone' }] },
      dead: { endpoint: servers[1].url, visibility: 'internal' },
    },
    skills: [{ name: 'old/way', deprecated: true }],
  });
  await desk.publish('secret', { library: { skills: [{ name: 'old', deprecated: true }] } });
  await admin.statuses.refresh('billing');
});
afterAll(() => Promise.all([desk.stop(), servers[0].stop()]));

it('lists the most urgent first, by ids that can be read, and only what the caller can see', async () => {
  const all = await admin.overview.get();
  expect(all).toMatchObject({
    domains: 2,
    servers: { up: 1, down: 1 },
    totals: { down: 1, drifting: 1, deprecated: 3 },
  });
  expect(all.findings.map(({ type, id }) => `${type} ${id}`)).toEqual([
    'down server:billing/dead',
    'drifting server:billing/live',
    'deprecated tool:billing/live/plan',
    'deprecated skill:billing/old%2Fway',
    'deprecated skill:secret/old',
  ]);
  for (const { id, name, kind } of all.findings) expect(await admin.capabilities.get(id)).toMatchObject({ name, kind });

  expect(await anonymous.overview.get()).toMatchObject({
    domains: 1,
    servers: { up: 1, down: 0 },
    totals: { down: 0, drifting: 1, deprecated: 2 },
  });
});

it('pages one type, and follows a change', async () => {
  const first = await admin.overview.get({ type: 'deprecated', limit: 2 });
  const second = await admin.overview.get({ type: 'deprecated', limit: 2, cursor: first.next_cursor });
  expect([first.findings.length, second.findings[0].org_id, second.next_cursor]).toEqual([2, 'secret', undefined]);

  await desk.publish('secret', { library: { skills: [{ name: 'old' }] } });
  expect((await admin.overview.get()).totals.deprecated).toBe(2);
});

it('counts what each listed domain shows the caller, and finds domains by id or host', async () => {
  const listed = async (client: FrontdeskClient, q: string) => (await client.domains.list({ q, counts: true })).domains;
  expect(await listed(admin, 'MONEY')).toMatchObject([{ counts: { server: 2, tool: 2, skill: 1 }, servers_down: 1 }]);
  expect(await listed(anonymous, 'bill')).toMatchObject([{ counts: { server: 1 }, servers_down: 0 }]);
  expect(await listed(anonymous, 'secret')).toEqual([]);
});
