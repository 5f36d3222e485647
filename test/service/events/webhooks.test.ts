import type { ServerResponse } from 'node:http';
import { Webhook } from 'standardwebhooks';
import { expect, it, onTestFinished, vi } from 'vitest';
import { KEPT_DELIVERIES } from '../../../apps/registry/src/events/webhooks/delivery-log.js';
import { MAX_PER_RECEIVER } from '../../../apps/registry/src/events/webhooks/receiver-limiter.js';
import { recordingServer, workspace } from '../../support/cli.js';
import { deskForTest, sharedDesk } from '../../support/desk.js';
import { offering } from '../../support/manifests.js';
import { startMcpServer } from '../../support/mcp-server.js';
import { query } from '../../support/sql.js';

const desk = await sharedDesk();

const until = <T>(check: () => T) => vi.waitFor(check, 30_000);
const answering =
  (status: number, headers = {}) =>
  (response: ServerResponse) =>
    void response.writeHead(status, headers).end();

async function subscribe(settings: object = {}, answer = answering(204), on = desk) {
  const server = await recordingServer((response) => hook.answer(response));
  const created = await on.admin('POST', '/v1/webhooks', { json: { url: `${server.url}/in?key=hush`, ...settings } });
  expect(created.status, created.text).toBe(201);
  const { id, secret } = created.json;
  const path = `/v1/webhooks/${id}`;
  const jobs = `FROM frontdesk_jobs.job WHERE data->>'webhookId' = '${id}'`;
  onTestFinished(async () => void (await on.admin('DELETE', path)));
  const hook = {
    id,
    secret,
    path,
    answer,
    requests: server.requests,
    events: (key = secret): any[] =>
      server.requests.map(({ body, headers }) => new Webhook(key).verify(body, headers as any)),
    log: async () => (await on.admin('GET', `${path}/deliveries`)).json.deliveries,
    /** Resolves once nothing more is to be sent. */
    settled: () => until(async () => expect(await query(on.databaseUrl, `SELECT 1 ${jobs}`)).toEqual([])),
    /** Brings the attempt of this number forward, as the attempt `as`. */
    hurry: (attempt: number, as = attempt) =>
      until(async () => {
        const sql = `UPDATE frontdesk_jobs.job SET start_after = now(), data = data || '{"attempt": ${as}}'
          WHERE id IN (SELECT id ${jobs} AND data->>'attempt' = '${attempt}') RETURNING 1`;
        expect(await query(on.databaseUrl, sql)).toHaveLength(1);
      }),
  };
  return hook;
}

it('posts the events of the feed, signed, and once though two replicas run', async () => {
  const replica = await deskForTest({ DATABASE_URL: desk.databaseUrl });
  const hook = await subscribe();
  await replica.publish('signed', offering('a'));
  await hook.settled();

  const { changes } = (await desk.call('GET', '/v1/changes?org_id=signed')).json;
  expect(hook.events()).toEqual(changes);
  expect(hook.requests).toMatchObject([
    {
      method: 'POST',
      url: '/in?key=hush',
      headers: { 'webhook-id': changes[0].id, 'content-type': 'application/json' },
    },
  ]);
  expect(await hook.log()).toMatchObject([{ event_id: changes[0].id, attempt: 1, outcome: 'delivered', status: 204 }]);
});

it('shows a secret once, and signs with both after a rotation', async () => {
  const hook = await subscribe();
  const { secret } = (await desk.admin('POST', `${hook.path}/rotate`)).json;
  await desk.publish('rotated', offering('a'));
  await hook.settled();
  expect(secret).not.toBe(hook.secret);
  expect([hook.events(secret).length, hook.events(hook.secret).length]).toEqual([1, 1]);

  await query(desk.databaseUrl, `UPDATE webhooks SET rotated_at = now() - interval '25 hours'`);
  await desk.publish('rotated', offering('b'));
  await hook.settled();
  expect(hook.events(secret)).toHaveLength(2);
  expect(() => hook.events(hook.secret)).toThrow('No matching signature');

  expect((await desk.admin('GET', '/v1/webhooks')).text).not.toContain('whsec_');
  expect((await desk.admin('GET', '/v1/audit')).text + desk.logs.join()).not.toMatch(/whsec_|hush/);
});

it("keeps to each webhook's types, domains and view", async () => {
  const own = await deskForTest({ FRONTDESK_PROBE_SECONDS: '3600' });
  const server = await startMcpServer();
  onTestFinished(() => server.stop());
  const choices = [
    {},
    { scopes: ['catalog:read'], types: ['server.status', 'server.drift'] },
    { groups: ['appsec'], types: ['server.status'] },
    { scopes: ['admin'], domains: ['elsewhere'] },
  ];
  const hooks = await Promise.all(choices.map((settings) => subscribe(settings, undefined, own)));
  const endpoint = server.url;
  const mcp_servers = {
    open: { endpoint, tools: ['plan', { name: 'secret', visibility: 'internal' }] },
    inner: { endpoint, visibility: 'internal' },
    named: { endpoint, visible_to: { groups: ['appsec'] } },
  };
  await own.publish('team', { visibility: 'public', mcp_servers });
  await own.admin('POST', '/v1/domains/team/refresh');
  for (const hook of hooks) await hook.settled();
  await own.admin('DELETE', '/v1/domains/team');
  for (const hook of hooks) await hook.settled();

  expect(
    hooks.map((hook) =>
      hook
        .events()
        .map(({ type, data }) => `${type} ${data.server ?? data.org_id}`)
        .toSorted(),
    ),
  ).toEqual([
    ['domain.published team', 'domain.retired team', 'server.status open'],
    ['server.drift open', 'server.status inner', 'server.status open'],
    ['server.status named', 'server.status open'],
    [],
  ]);
});

it('tries again under the same id, no sooner than it was asked to, and follows no redirect', async () => {
  const elsewhere = await recordingServer(() => ({}));
  const hook = await subscribe({}, answering(429, { 'retry-after': '3600' }));
  await desk.publish('retried', offering('a'));
  const answers = [answering(307, { location: elsewhere.url }), (response) => void response.destroy(), answering(200)];
  for (const [index, answer] of answers.entries()) {
    await until(async () => expect(await hook.log()).toHaveLength(index + 1));
    hook.answer = answer;
    await hook.hurry(index + 2);
  }
  await hook.settled();

  const log = (await hook.log()).toReversed();
  expect(log).toMatchObject([
    { attempt: 1, outcome: 'retrying', status: 429 },
    { attempt: 2, outcome: 'retrying', status: 307 },
    { attempt: 3, outcome: 'retrying', reason: expect.any(String) },
    { attempt: 4, outcome: 'delivered', status: 200 },
  ]);
  expect(Date.parse(log[0].retry_at) - Date.parse(log[0].at)).toBeGreaterThanOrEqual(3_600_000);
  expect(new Set(hook.requests.map(({ headers, body }) => headers['webhook-id'] + body)).size).toBe(1);
  expect(elsewhere.requests).toEqual([]);
});

it('gives up after the last attempt, and sends again when asked', async () => {
  const hook = await subscribe({}, answering(503, { 'retry-after': '3600' }));
  await desk.publish('failing', offering('a'));
  await hook.hurry(2, 10);
  await hook.settled();
  const [last] = await hook.log();
  expect(last).toMatchObject({ attempt: 10, outcome: 'failed' });

  hook.answer = answering(200);
  expect((await desk.admin('POST', `${hook.path}/deliveries`, { json: { event_id: last.event_id } })).status).toBe(202);
  await hook.settled();
  expect((await hook.log())[0]).toMatchObject({ event_id: last.event_id, attempt: 1, outcome: 'delivered' });
});

it('gives up at once on an address that the policy refuses, and names the rule', async () => {
  const strict = await deskForTest({ FRONTDESK_EGRESS_ALLOW: 'hooks.example.test' });
  const hook = await subscribe({}, undefined, strict);
  await strict.publish('team', offering('a'));
  await hook.settled();
  expect(await hook.log()).toMatchObject([{ attempt: 1, outcome: 'failed', reason: 'not_allowed' }]);
  expect(hook.requests).toEqual([]);
});

it('neither retries nor resends what has been hidden since', async () => {
  const hook = await subscribe({}, answering(503, { 'retry-after': '3600' }));
  await desk.publish('shy', offering('a'));
  await until(async () => expect(await hook.log()).toHaveLength(1));
  await desk.publish('shy', { ...offering('a'), visibility: 'internal' });
  await hook.hurry(2);
  await hook.settled();
  expect(hook.requests).toHaveLength(1);
  const json = { event_id: hook.events()[0].id };
  expect((await desk.admin('POST', `${hook.path}/deliveries`, { json })).status).toBe(404);
});

it('disables a webhook on 410, until it is enabled', async () => {
  const hook = await subscribe({}, answering(410));
  for (const skill of ['a', 'b']) {
    await desk.publish('leaving', offering(skill));
    await hook.settled();
  }
  expect((await desk.admin('GET', '/v1/webhooks')).json.webhooks).toMatchObject([{ disabled_at: expect.any(String) }]);
  const json = { event_id: hook.events()[0].id };
  expect((await desk.admin('POST', `${hook.path}/deliveries`, { json })).json.code).toBe('webhook_disabled');

  await desk.admin('POST', `${hook.path}/enable`);
  await desk.publish('leaving', offering('c'));
  await hook.settled();
  expect(hook.events().map(({ data }) => data.revision)).toEqual([1, 3]);
});

it('serves one receiver while another hangs, and the other once it answers', async () => {
  const held: ServerResponse[] = [];
  const slow = await subscribe({}, (response) => void held.push(response));
  const fast = await subscribe();
  const skills = Array.from({ length: 29 }, (_, n) => ({ name: `s${n}`, description: 'S.', deprecated: true }));
  await desk.publish('burst', { visibility: 'public', skills });
  await fast.settled();
  await until(() => expect(held).toHaveLength(MAX_PER_RECEIVER));
  expect([fast.events().length, await slow.log()]).toEqual([30, []]);

  slow.answer = answering(200);
  held.forEach(slow.answer);
  await slow.settled();
  expect(slow.events()).toHaveLength(30);
});

it('keeps only the newest attempts, in pages', async () => {
  const hook = await subscribe();
  await query(
    desk.databaseUrl,
    `INSERT INTO webhook_deliveries (webhook_id, event_id, type, org_id, attempt, at, outcome, duration_ms)
     SELECT $1, gen_random_uuid(), 'domain.retired', 'old', 1, now(), 'delivered', 1 FROM generate_series(1, $2::int)`,
    [hook.id, KEPT_DELIVERIES],
  );
  await desk.publish('newest', offering('a'));
  await hook.settled();
  const first = (await desk.admin('GET', `${hook.path}/deliveries?limit=1`)).json;
  const rest = (await desk.admin('GET', `${hook.path}/deliveries?limit=1000&cursor=${first.next_cursor}`)).json;
  expect([first.deliveries[0].org_id, rest.deliveries.length]).toEqual(['newest', KEPT_DELIVERIES - 1]);
});

it.each([
  { url: 'ftp://127.0.0.1/' },
  { url: 'http://user:word@127.0.0.1/' },
  { url: 'nonsense' },
  { types: ['token.created'] },
  { types: [] },
  { domains: ['Not an id'] },
])('refuses %j', async (settings) => {
  const { url } = await recordingServer(() => ({}));
  expect((await desk.admin('POST', '/v1/webhooks', { json: { url, ...settings } })).status).toBe(400);
});

it('is managed from the command line', async () => {
  const { cli } = workspace({}, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: desk.adminToken });
  const receiver = await recordingServer(() => ({}));
  const created = await cli(
    `webhook create ${receiver.url} --type domain.published --domain typed --scope catalog:read`,
  );
  expect(created.stdout).toMatch(/^whsec_\S+\n$/);
  const [{ id }] = (await cli('webhook list --json')).json().webhooks;
  expect((await cli('webhook list')).stdout).toMatch(/domain.published +typed +catalog:read +enabled/);

  await desk.publish('typed', offering('a'));
  await until(async () => expect((await cli(`webhook deliveries ${id}`)).stdout).toMatch(/typed +1 +200 +delivered/));
  expect((await cli(`webhook resend ${id} ${receiver.requests[0].headers['webhook-id']}`)).code).toBe(0);
  await until(() => expect(receiver.requests).toHaveLength(2));
  for (const command of ['rotate', 'enable', 'delete']) expect((await cli(`webhook ${command} ${id}`)).code).toBe(0);
  expect((await cli(`webhook delete ${id}`)).code).toBe(1);
});
