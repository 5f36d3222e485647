import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { ObservationStore, type Update } from '../../../apps/registry/src/probes/runner/observation-store.js';
import { createDatabase } from '../../support/database.js';
import { type Desk, deskForTest, startDesk } from '../../support/desk.js';
import { serverOf } from '../../support/manifest/compiled.js';
import { mcpTool, startMcpServer } from '../../support/mcp-server.js';
import { query } from '../../support/sql.js';
import { startProxy } from '../../support/tcp-proxy.js';

let domains = 0;

async function started(tools?: ReturnType<typeof mcpTool>[]) {
  const server = await startMcpServer(tools);
  onTestFinished(() => server.stop());
  return server;
}

/** Publishes a domain with one server, `s`, and waits for its first probe. */
async function publishing(desk: Desk, keys: object) {
  const orgId = `team-${++domains}`;
  const team = {
    orgId,
    async publish(server: object) {
      expect((await desk.publish(orgId, { visibility: 'public', mcp_servers: { s: server } })).status).toBe(201);
    },
    listed: async (replica = desk) => (await replica.document(orgId)).json.mcp_servers?.s,
    until: (expected: object, replica = desk) =>
      vi.waitFor(async () => expect(await team.listed(replica)).toMatchObject(expected), 30_000),
    refresh: async () => (await desk.admin('POST', `/v1/domains/${orgId}/refresh`)).json.servers[0],
    accept: (json = {}) => desk.admin('POST', `/v1/domains/${orgId}/servers/s/accept`, { json }),
  };
  await team.publish(keys);
  await team.until({ status_since: expect.any(String) });
  return team;
}

describe('on a schedule', () => {
  let desk: Desk;
  beforeAll(async () => void (desk = await startDesk({ FRONTDESK_PROBE_SECONDS: '1' })));
  afterAll(() => desk.stop());

  const afterListings = (server: { listings: number }, count: number) => {
    const target = server.listings + count;
    return vi.waitFor(() => expect(server.listings).toBeGreaterThanOrEqual(target), 30_000);
  };

  it('follows a server down and up again, keeps its tools, and keeps the ETag while nothing changes', async () => {
    const server = await started();
    const team = await publishing(desk, { endpoint: server.url });
    const tools = [{ name: 'plan', description: 'Does plan.' }];
    const first = await desk.document(team.orgId);
    expect(first.json).toMatchObject({
      mcp_servers: { s: { status: 'up', tools } },
      supported_protocols: ['2026-07-28'],
    });
    await afterListings(server, 3);
    expect((await desk.document(team.orgId)).headers.etag).toBe(first.headers.etag);

    await server.stop();
    await team.until({ status: 'down', status_reason: expect.any(String), tools });
    await server.restart();
    await team.until({ status: 'up', tools });

    const { hours } = (await desk.call('GET', `/v1/domains/${team.orgId}/servers/s/uptime`)).json;
    const sum = (key: string) => hours.reduce((total, hour) => total + hour[key], 0);
    expect(sum('up')).toBeGreaterThanOrEqual(4);
    expect(sum('probes') - sum('up')).toBeGreaterThanOrEqual(2);
  });

  it.each([
    [1, []],
    [2, ['down', 'up']],
  ])('after %i missed probes, the status goes through %j', async (count, statuses) => {
    const server = await started();
    const team = await publishing(desk, { endpoint: server.url });
    let misses = 0;
    let refusing = false;
    // A probe opens with this request, so each one that is refused is one miss.
    server.refuseWith = (headers) => {
      if (headers['mcp-method'] === 'server/discover') refusing = misses++ < count;
      return refusing ? 503 : undefined;
    };
    await vi.waitFor(() => expect(misses).toBeGreaterThan(count + 1), 30_000);
    const sql = `SELECT data->>'status' AS status FROM changes WHERE type = 'server.status' AND subject = '${team.orgId}/s' ORDER BY seq`;
    expect((await query(desk.databaseUrl, sql)).map((row) => row.status)).toEqual(['up', ...statuses]);
  });

  it('serves the same bytes from every replica, and has one job for each server', async () => {
    const replica = await deskForTest({ DATABASE_URL: desk.databaseUrl, FRONTDESK_PROBE_SECONDS: '1' });
    const server = await started();
    const team = await publishing(desk, { endpoint: server.url });
    server.tools = [mcpTool('apply')];
    for (const each of [desk, replica]) await team.until({ tools: [{ name: 'apply' }] }, each);
    expect((await replica.document(team.orgId)).text).toBe((await desk.document(team.orgId)).text);

    const jobs = () =>
      query(desk.databaseUrl, `SELECT 1 FROM frontdesk_jobs.job WHERE data->>'orgId' = '${team.orgId}'`);
    expect(await jobs()).toHaveLength(1);
    await desk.admin('DELETE', `/v1/domains/${team.orgId}`);
    await vi.waitFor(async () => expect(await jobs()).toEqual([]), 30_000);
    expect(await query(desk.databaseUrl, `SELECT 1 FROM observations WHERE org_id = '${team.orgId}'`)).toEqual([]);
  });
});

describe('after a publish and on demand', () => {
  let desk: Desk;
  beforeAll(async () => void (desk = await startDesk({ FRONTDESK_PROBE_SECONDS: '3600' })));
  afterAll(() => desk.stop());

  it('names the fallback while the endpoint is down', async () => {
    const [main, spare] = [await started(), await started()];
    const team = await publishing(desk, { endpoint: main.url, fallback_endpoints: [spare.url] });
    await main.stop();
    await team.refresh();
    expect(await team.listed()).toMatchObject({ status: 'up', endpoint: spare.url, primary_endpoint: main.url });

    await main.restart();
    await team.refresh();
    expect(await team.listed()).toEqual(expect.not.objectContaining({ primary_endpoint: main.url }));
    expect((await team.listed()).endpoint).toBe(main.url);
  });

  it.each([401, 403])('takes %i for up, and keeps the known tools', async (status) => {
    const server = await started();
    const team = await publishing(desk, { endpoint: server.url });
    server.refuseWith = () => status;
    await team.refresh();
    expect(await team.listed()).toMatchObject({
      status: 'up',
      status_reason: 'credentials_needed',
      tools: [{ name: 'plan' }],
    });
  });

  it.each([
    [1, undefined],
    [2, 'server_error'],
  ])('after %i failed listings, gives the reason %s and keeps the tools', async (count, reason) => {
    const server = await started();
    const team = await publishing(desk, { endpoint: server.url });
    let failures = 0;
    server.refuseWith = (headers) => (headers['mcp-method'] === 'tools/list' && failures++ < count ? 500 : undefined);
    const { status, status_reason, tool_count } = await team.refresh();
    expect([status, status_reason, tool_count]).toEqual(['up', reason, 1]);
  });

  it('says nothing of the old address once the endpoint is changed', async () => {
    const [old, moved] = [await started(), await started()];
    const team = await publishing(desk, { endpoint: old.url });
    await moved.stop();
    await team.publish({ endpoint: moved.url });
    await team.until({ status: 'down' });
    expect((await team.listed()).tools).toBeUndefined();
  });

  it('holds back a pinned change until the team accepts the one that it saw', async () => {
    const server = await started();
    const team = await publishing(desk, { endpoint: server.url, pin: true });
    server.tools = [mcpTool('plan', { description: 'First.' })];
    const { unaccepted, drift } = await team.refresh();
    expect([drift[0].type, unaccepted.tools[0].description]).toEqual(['change_held', 'First.']);
    expect((await team.listed()).tools[0].description).toBe('Does plan.');

    server.tools = [mcpTool('plan', { description: 'Second.' })];
    const again = await team.refresh();
    expect((await team.accept({ digest: unaccepted.digest })).json.code).toBe('offer_changed');
    expect((await team.accept({ digest: again.unaccepted.digest })).json.drift).toEqual([]);
    expect((await team.listed()).tools[0].description).toBe('Second.');
    const [event] = (await desk.admin('GET', `/v1/domains/${team.orgId}/audit`)).json.events;
    expect(event).toMatchObject({ action: 'server.accept', outcome: 'done', detail: { server: 's' } });
  });

  it('reports drift, the undeclared part only to the owners', async () => {
    const server = await started([mcpTool('plan'), mcpTool('debug')]);
    const team = await publishing(desk, { endpoint: server.url, auth_required: 'oauth2', tools: ['plan', 'gone'] });
    const typesFor = async (token?: string) =>
      (await desk.call('GET', `/v1/domains/${team.orgId}/status`, { token })).json.servers[0].drift.map(
        ({ type }) => type,
      );
    expect(await typesFor(desk.adminToken)).toEqual(['auth_not_enforced', 'tool_missing', 'tool_undeclared']);
    expect(await typesFor()).toEqual(['tool_missing']);
    expect((await team.listed()).tools).toEqual([
      { name: 'plan', description: 'Does plan.' },
      { name: 'gone', missing: true },
    ]);
  });

  it('stores what Postgres would refuse in a description', async () => {
    const description = '> **Bold** <b>tag</b> \u0000 \uD800';
    const server = await started([mcpTool('plan', { description })]);
    const team = await publishing(desk, { endpoint: server.url });
    expect((await team.listed()).tools[0].description).toBe(description);
  });

  it('announces drift in an input whose name Postgres would refuse', async () => {
    const server = await started();
    const team = await publishing(desk, { endpoint: server.url });
    const required = ['a\u0000', 'b\uD800', 'c'.repeat(100_000)];
    server.tools = [mcpTool('plan', { inputSchema: { type: 'object', required } })];
    const [{ summary }] = (await team.refresh()).drift;
    expect(summary).toMatch(/^Its input changed: a\uFFFD is now required; b\uFFFD is now required; c{200}\.$/);
  });

  it('records the rest of a batch when one observation fails', async () => {
    const server = await started();
    const [bad, good] = [
      await publishing(desk, { endpoint: server.url }),
      await publishing(desk, { endpoint: server.url }),
    ];
    const record = ({ orgId }: typeof good, next: Update['next']) =>
      desk.app
        .get(ObservationStore)
        .record({ orgId, revision: 1, server: serverOf(`endpoint: "${server.url}"`), next });
    const outcomes = await Promise.allSettled([
      record(bad, () => {
        throw new Error('Cannot be stored');
      }),
      record(good, (known) => ({ ...known!, status: 'down' })),
    ]);
    expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
    expect((await good.listed()).status).toBe('down');
  });

  it('pages the status of all domains', async () => {
    const server = await started();
    await Promise.all([publishing(desk, { endpoint: server.url }), publishing(desk, { endpoint: server.url })]);
    const page = async (search: string) => (await desk.call('GET', `/v1/status?${search}`)).json;
    const first = await page('limit=1');
    expect([...first.servers, ...(await page(`cursor=${first.next_cursor}`)).servers]).toEqual(
      (await page('')).servers,
    );
  });
});

it('dials nothing while probing is off, and catches up once it is on', async () => {
  const [server, off] = [await started(), await startDesk()];
  await off.publish('team', { visibility: 'public', mcp_servers: { s: { endpoint: server.url } } });
  expect((await off.admin('POST', '/v1/domains/team/refresh')).json.code).toBe('probing_off');
  expect(server.listings).toBe(0);

  const on = await startDesk({ DATABASE_URL: off.databaseUrl, FRONTDESK_PROBE_SECONDS: '1' });
  await vi.waitFor(async () => expect((await off.document('team')).json.mcp_servers.s.status).toBe('up'), 30_000);
  await on.stop();
  await off.stop();
});

it('records what it found during a database outage, and goes on probing', async () => {
  const database = await createDatabase();
  const proxy = await startProxy(database.url);
  const env = { DATABASE_URL: proxy.url, FRONTDESK_PROBE_SECONDS: '1' };
  const [server, desk] = [await started(), await startDesk(env)];
  onTestFinished(async () => {
    await desk.stop();
    proxy.close();
    await database.drop();
  });
  const team = await publishing(desk, { endpoint: server.url });
  server.tools = [mcpTool('apply')];
  server.refuseWith = () => void proxy.cut();
  await vi.waitFor(() => expect(desk.logs.join()).toContain('A job failed'), 30_000);

  server.refuseWith = undefined;
  proxy.restore();
  await team.until({ tools: [{ name: 'apply' }] });
  await server.stop();
  await team.until({ status: 'down' });
});

it('does not wait out the old interval after a restart with a shorter one', async () => {
  const [server, off] = [await started(), await startDesk()];
  const probingEvery = (seconds: string) =>
    startDesk({ DATABASE_URL: off.databaseUrl, FRONTDESK_PROBE_SECONDS: seconds });
  const slow = await probingEvery('3600');
  await publishing(slow, { endpoint: server.url });
  const booked = "SELECT 1 FROM frontdesk_jobs.job WHERE start_after > now() + interval '10 minutes'";
  await vi.waitFor(async () => expect(await query(off.databaseUrl, booked)).toHaveLength(1), 30_000);
  await slow.stop();

  const quick = await probingEvery('1');
  await vi.waitFor(() => expect(server.listings).toBeGreaterThan(1), 30_000);
  await quick.stop();
  await off.stop();
});
