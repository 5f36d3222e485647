import { readdirSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { Embeddings } from '../../../apps/registry/src/search/embeddings/embeddings.js';
import { type Desk, deskForTest, startDesk } from '../../support/desk.js';
import { scratchFolder } from '../../support/embedded.js';
import { startEmbeddingServer } from '../../support/embedding-server.js';
import { eventually } from '../../support/processes.js';
import { type Script, startScripted } from '../../support/scripted-server.js';
import { livePath, outcomesOf, searchable, searching } from '../../support/search-server.js';
import { query } from '../../support/sql.js';
import { startProxy } from '../../support/tcp-proxy.js';

const TOOLS = { give_back: 'Issue a refund', forecast: 'Tell the weather' };

function offering(tools: Record<string, string>, visibility = 'public') {
  const declared = Object.entries(tools).map(([name, description]) => ({ name, description }));
  return { visibility, mcp_servers: { main: { endpoint: 'https://mcp.team.internal/mcp', tools: declared } } };
}

const search = async (desk: Desk, q: string, token?: string) =>
  (await desk.call('GET', `/v1/search?q=${encodeURIComponent(q)}`, { token })).json;
const names = ({ results }: { results: { name: string }[] }) => results.map(({ name }) => name);

/** The answer once everything that the caller sees has its vector. */
const settled = (desk: Desk, q: string, token?: string) =>
  eventually(async () => {
    const answer = await search(desk, q, token);
    expect([answer.mode, answer.notice]).toEqual(['hybrid', undefined]);
    return answer;
  });

it('finds by meaning, embeds each text once across publishes and replicas, and forgets what is removed', async () => {
  const endpoint = await startEmbeddingServer();
  const env = { ...endpoint.env, FRONTDESK_EMBEDDINGS_MODEL: 'small', FRONTDESK_EMBEDDINGS_API_KEY: 'key-123' };
  const desk = await deskForTest(env);
  await desk.publish('team', offering(TOOLS));

  expect(names(await settled(desk, 'I want my money'))).toEqual(['give_back']);
  expect(names(await settled(desk, 'zzyzx'))).toEqual([]);
  expect(endpoint.requests[0]).toMatchObject({
    url: '/v1/embeddings',
    headers: { authorization: 'Bearer key-123' },
    rpc: { model: 'small' },
  });

  await desk.publish('team', offering({ ...TOOLS, roll_out: 'Deploy it' }));
  expect(names(await settled(desk, 'ship'))).toEqual(['roll_out']);
  const replica = await startDesk({ ...env, DATABASE_URL: desk.databaseUrl });
  expect(await settled(replica, 'I want my money')).toEqual(await settled(desk, 'I want my money'));
  await replica.stop();
  expect([endpoint.asked('Issue a refund'), endpoint.asked('Deploy it')]).toEqual([1, 1]);

  await desk.publish('team', offering({ forecast: TOOLS.forecast }));
  expect(names(await settled(desk, 'I want my money'))).toEqual([]);

  const count = async () => (await query(desk.databaseUrl, 'SELECT hash FROM embeddings')).length;
  const before = await count();
  await desk.app.get(Embeddings).prune();
  expect(await count()).toBe(before);
  await query(desk.databaseUrl, 'UPDATE embeddings SET used_on = current_date - 31');
  await desk.app.get(Embeddings).prune();
  expect(await count()).toBe(before - 2);

  const otherModel = await startDesk({ ...env, FRONTDESK_EMBEDDINGS_MODEL: 'large', DATABASE_URL: desk.databaseUrl });
  await settled(otherModel, 'umbrella');
  await otherModel.stop();
  expect(endpoint.asked('Tell the weather')).toBe(2);
});

it('lets hidden entries change no score and no notice, embedded or not', async () => {
  const endpoint = await startEmbeddingServer();
  const desk = await deskForTest(endpoint.env);
  await desk.publish('team', offering({ ...TOOLS, mixed: 'Refund a wage, or a salary' }));
  const before = await settled(desk, 'reimburse payroll');
  expect(names(before)).toEqual(['mixed', 'give_back']);

  const held: (() => void)[] = [];
  endpoint.fault = (seen, response) => held.push(() => endpoint.answer(seen, response));
  await desk.publish('hr', offering({ secret: 'Reimburse payroll' }, 'internal'));
  await eventually(() => expect(held).toHaveLength(1));
  const early = await search(desk, 'reimburse payroll', desk.adminToken);
  expect([names(early)[0], early.notice]).toEqual(['secret', expect.stringContaining('no embedding yet')]);
  expect(await search(desk, 'reimburse payroll')).toEqual(before);

  endpoint.fault = undefined;
  held[0]();
  expect(names(await settled(desk, 'money', desk.adminToken))).toContain('secret');
  expect(await search(desk, 'reimburse payroll')).toEqual(before);
});

it('stays lexical and says so while the endpoint fails, and recovers', async () => {
  const endpoint = await startEmbeddingServer();
  endpoint.fault = (_, response) => response.writeHead(401).end('Wrong key: key-123');
  const desk = await deskForTest({ ...endpoint.env, FRONTDESK_EMBEDDINGS_API_KEY: 'key-123' });
  await desk.publish('team', offering(TOOLS));
  await eventually(() => expect(desk.logs.join()).toMatch(/HTTP 401.*unavailable, so search is lexical/));
  const lexical = { mode: 'lexical', results: [{ name: 'give_back' }] };
  expect(await search(desk, 'refund')).toMatchObject({ ...lexical, notice: expect.stringContaining('unavailable') });

  endpoint.fault = undefined;
  await settled(desk, 'money');

  endpoint.fault = () => {};
  expect(await search(desk, 'a refund')).toMatchObject({ ...lexical, notice: expect.stringContaining('too long') });
  expect(await search(desk, 'the refund')).toMatchObject(lexical);
  expect(endpoint.asked('the refund')).toBe(0);
  expect(desk.logs.join()).toMatch(/did not answer within.*A query could not be embedded/);

  endpoint.fault = undefined;
  expect(names(await settled(desk, 'reimburse'))).toEqual(['give_back']);
  expect(desk.logs.join()).not.toContain('key-123');
});

it('keeps a live search from waiting out a slow endpoint, and turns meaning off for no one', async () => {
  const [endpoint, server] = [await startEmbeddingServer(), await startScripted(searching())];
  const desk = await deskForTest(endpoint.env);
  await desk.publish('team', searchable({ docs: { endpoint: server.url, description: 'Refunds' } }));
  await settled(desk, 'money');

  let release: (() => void) | undefined;
  endpoint.fault = (...exchange) => void (release = () => endpoint.answer(...exchange));
  const { json } = await desk.call('GET', livePath('reimburse', '&deadline_ms=1600'));
  expect([json.mode, outcomesOf(json)]).toEqual(['lexical', { docs: 'ok' }]);
  release!();
  endpoint.fault = undefined;
  expect(await search(desk, 'reimburse')).toMatchObject({ mode: 'hybrid', results: [{ name: 'docs' }] });
  expect(desk.logs.join()).not.toContain('could not be embedded');
});

it("is stopped neither by one text that the endpoint refuses nor by the database's absence", async () => {
  const endpoint = await startEmbeddingServer();
  const first = await deskForTest({});
  expect(await search(first, 'refund')).toMatchObject({ mode: 'lexical', notice: expect.stringContaining('off') });
  await first.publish('team', offering({ ...TOOLS, odd: 'Unspeakable' }));

  const proxy = await startProxy(first.databaseUrl);
  onTestFinished(() => void proxy.close());
  const held: (() => void)[] = [];
  endpoint.fault = (seen, response) => held.push(() => endpoint.answer(seen, response));
  const desk = await deskForTest({ ...endpoint.env, DATABASE_URL: proxy.url });
  await eventually(() => expect(held).toHaveLength(1));
  proxy.cut();
  endpoint.fault = (seen, response) =>
    seen.body.includes('Unspeakable') ? response.writeHead(400).end() : endpoint.answer(seen, response);
  held[0]();
  await eventually(() => expect(desk.logs.join()).toContain('Entries could not be embedded'));
  expect(names(await search(desk, 'refund'))).toEqual(['give_back']);

  proxy.restore();
  await eventually(() => expect(desk.logs.join()).toMatch(/tool:team\/main\/odd.*An entry cannot be embedded/));
  expect(await search(desk, 'Unspeakable')).toMatchObject({ mode: 'lexical', results: [{ name: 'odd' }] });
  await eventually(async () => expect(names(await search(desk, 'money'))).toEqual(['give_back']));
});

async function startWithHub(script: Script, env: Record<string, string> = {}) {
  const hub = await startScripted(script);
  const folder = scratchFolder();
  const desk = await startDesk({
    FRONTDESK_EMBEDDINGS: 'auto',
    HF_ENDPOINT: hub.origin,
    FRONTDESK_MODEL_DIR: folder,
    ...env,
  });
  const files = () => readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return { hub, desk, files };
}

it('starts, searches and stops while a download hangs', async () => {
  const { desk, files } = await startWithHub((_, response) => response.writeHead(200).write('{'));
  await eventually(() => expect(files()).toHaveLength(1));
  await desk.publish('team', offering(TOOLS));
  expect(await search(desk, 'refund')).toMatchObject({
    mode: 'lexical',
    notice: expect.stringContaining('loading'),
    results: [{ name: 'give_back' }],
  });
  await desk.stop();
  await eventually(() => expect(files()).toEqual([]));
});

it('keeps nothing of a download that is no model, and tries again', async () => {
  let down = false;
  const { desk, files } = await startWithHub(({ url }, response) => {
    if (down) return response.writeHead(503).end();
    return url === '/login'
      ? response.end('<html>Please log in')
      : response.writeHead(302, { location: '/login' }).end();
  });
  onTestFinished(() => desk.stop());
  await eventually(() => expect(desk.logs.join()).toMatch(/cannot be read as JSON.*so search is lexical/));
  down = true;
  await eventually(() => expect(desk.logs.join()).toContain('The hub answered with HTTP 503'));
  expect(files()).toEqual([]);
  expect((await search(desk, 'refund')).notice).toContain('unavailable');
});

it('downloads nothing unasked while egress is limited', async () => {
  const { desk, hub } = await startWithHub(() => {}, { FRONTDESK_EGRESS_ALLOW: '*.corp.example' });
  onTestFinished(() => desk.stop());
  expect((await search(desk, 'refund')).notice).toContain('unavailable');
  expect(desk.logs.join()).toContain('egress is limited');
  expect(hub.requests).toEqual([]);
});
