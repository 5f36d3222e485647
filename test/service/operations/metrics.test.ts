import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { recordingServer } from '../../support/cli.js';
import { type Desk, deskForTest, DOCUMENT, startDesk } from '../../support/desk.js';
import { freePort } from '../../support/free-port.js';
import { send } from '../../support/http.js';
import { offering } from '../../support/manifests.js';
import { startMcpServer } from '../../support/mcp-server.js';
import { eventually } from '../../support/processes.js';

let desk: Desk;
beforeAll(async () => void (desk = await startDesk({ FRONTDESK_HEALTH_PORT: '0', FRONTDESK_PROBE_SECONDS: '1' })));
afterAll(() => desk.stop());

/** Frontdesk's own series, without their prefix. */
async function scrape(from = desk): Promise<Record<string, number>> {
  const { text } = await send(`${from.healthUrl ?? from.url}/metrics`);
  return Object.fromEntries(
    [...text.matchAll(/^frontdesk_(.+) (\S+)$/gm)].map(([, key, value]) => [key, Number(value)]),
  );
}

it("answers in Prometheus's format, on the health port only, with metrics that the manual lists", async () => {
  const reply = await send(`${desk.healthUrl}/metrics`);
  expect(reply.headers['content-type']).toBe('text/plain; version=0.0.4; charset=utf-8');
  expect(reply.text).toMatch(/^process_cpu_seconds_total [\d.]+$/m);
  expect((await desk.call('GET', '/metrics')).status).toBe(404);

  const served = [...reply.text.matchAll(/^# TYPE (frontdesk_\w+)/gm)].map(([, name]) => name);
  const listed = [...readFileSync('docs/operate/monitoring.md', 'utf8').matchAll(/^\| `(frontdesk_\w+)` /gm)];
  expect(listed.map(([, name]) => name).toSorted()).toEqual([...served, 'frontdesk_redis_connected'].toSorted());
});

it('keeps totals that count hidden entries from all but admins on the public port', async () => {
  const open = await deskForTest();
  const totals = /^frontdesk_(catalog_domains|servers|probes_total|webhook_deliveries_total)\b/gm;
  const { text } = await open.call('GET', '/metrics');
  expect([text.includes('frontdesk_catalog_age_seconds'), text.match(totals)]).toEqual([true, null]);
  expect(new Set((await open.admin('GET', '/metrics')).text.match(totals)).size).toBe(4);
});

it('counts a first read by its route, and later ones as cache hits', async () => {
  await desk.publish('billing', offering('a'));
  for (let read = 0; read < 4; read++) await desk.document('billing');

  const labels = `route="/domains/:org_id${DOCUMENT}",method="GET"`;
  const expected = {
    [`http_requests_total{${labels},status="200"}`]: 1,
    [`http_request_duration_seconds_count{${labels}}`]: 1,
    'http_requests_total{route="/v1/domains/:org_id/manifest",method="PUT",status="201"}': 1,
    document_cache_hits_total: 3,
    catalog_domains: 1,
    catalog_loaded: 1,
    database_connected: 1,
  };
  expect(await scrape()).toMatchObject(expected);
  expect(await scrape()).toMatchObject(expected);
});

async function visit(word: string, method: string) {
  const host = `${word}.internal`;
  await desk.publish(word, { ...offering(word), hosts: [host] });
  const token = await desk.token(['catalog:read'], { name: word });
  const paths = [DOCUMENT, `/${word}`, `/%zz${word}`, `/v1/domains/${word}`, `/v1/search?q=${word}`];
  for (const path of [...paths, `/.well-known/oauth-protected-resource/${word}`]) {
    for (const verb of ['GET', 'OPTIONS', method]) await desk.call(verb, path, { host, token });
  }
  return Object.keys(await scrape());
}

it('gains no series from new paths, hosts, domains, callers or methods', async () => {
  const first = await visit('aardvark', 'PURGE');
  expect(first).toContain('http_requests_total{route="unmatched",method="GET",status="400"}');
  expect(first.join()).not.toContain('aardvark');
  expect(await visit('buffalo', 'MKCOL')).toEqual(first);
});

it('counts a stream that its client ends, and does not time it', async () => {
  const stream = await fetch(`${desk.url}/v1/changes`, { headers: { accept: 'text/event-stream' } });
  await stream.body!.cancel();
  const labels = 'route="/v1/changes",method="GET"';
  await eventually(async () => expect((await scrape())[`http_requests_total{${labels},status="200"}`]).toBe(1));
  expect((await scrape())[`http_request_duration_seconds_count{${labels}}`]).toBeUndefined();
});

const until = (expected: object) => eventually(async () => expect(await scrape()).toMatchObject(expected));

it('follows servers through their statuses, and counts probes and deliveries', async () => {
  const server = await startMcpServer();
  onTestFinished(() => server.stop());
  const receiver = await recordingServer((response) => void response.writeHead(204).end());
  await desk.admin('POST', '/v1/webhooks', { json: { url: receiver.url, types: ['domain.published'] } });
  const servers = { one: { endpoint: server.url }, two: { endpoint: server.url } };

  await desk.publish('probed', { visibility: 'public', mcp_servers: servers });
  await until({ 'servers{status="up"}': 2, 'servers{status="unknown"}': 0 });
  await until({ 'webhook_deliveries_total{outcome="delivered"}': 1, 'webhook_deliveries_total{outcome="failed"}': 0 });
  expect((await scrape())['probes_total{status="up"}']).toBeGreaterThanOrEqual(2);

  await server.stop();
  await until({ 'servers{status="up"}': 0, 'servers{status="down"}': 2 });
  await desk.admin('DELETE', '/v1/domains/probed');
  await until({ 'servers{status="up"}': 0, 'servers{status="down"}': 0 });
});

it('is served by a replica that has neither database nor Redis', async () => {
  const nowhere = `127.0.0.1:${await freePort()}`;
  const alone = await deskForTest({
    DATABASE_URL: `postgres://${nowhere}/none`,
    REDIS_URL: `redis://${nowhere}`,
    FRONTDESK_WAIT_FOR_DATABASE: 'true',
  });
  await alone.document('billing');
  expect(await scrape(alone)).toMatchObject({
    catalog_loaded: 0,
    database_connected: 0,
    redis_connected: 0,
    [`http_requests_total{route="/domains/:org_id${DOCUMENT}",method="GET",status="503"}`]: 1,
  });
});
