import { EventSourceParserStream } from 'eventsource-parser/stream';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { STREAMS_PER_CALLER } from '../../../apps/registry/src/platform/rate-limits/stream-quota.js';
import { type Desk, deskForTest, sharedDesk, startDesk } from '../../support/desk.js';
import { offering } from '../../support/manifests.js';
import { connectMcp } from '../../support/mcp-clients.js';
import { rpc, toolCall } from '../../support/mcp-messages.js';
import { query } from '../../support/sql.js';

let desk: Desk;
let other: Desk;
beforeAll(async () => {
  desk = await sharedDesk();
  await desk.publish('team', offering(...Array.from({ length: 100 }, (_, index) => `skill-${index}`)));
  other = await startDesk({ DATABASE_URL: desk.databaseUrl });
});
afterAll(async () => {
  await other.stop();
});

async function openStream(at: Desk, token?: string, more: object = {}) {
  const abort = new AbortController();
  onTestFinished(() => abort.abort());
  const headers = { accept: 'text/event-stream', ...(token && { authorization: `Bearer ${token}` }), ...more };
  const { status, body } = await fetch(`${at.url}/mcp`, { headers, signal: abort.signal });
  const events = body!.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream()).getReader();
  /** Undefined at the stream's end. */
  const next = async () => (await events.read()).value?.data;
  return { status, endpoint: (await next())!, next, close: () => abort.abort() };
}

it('serves a client whose messages all go to another replica, with replies too long for a notification', async () => {
  const elsewhere = (url: URL, init: RequestInit) =>
    fetch(init.method === 'POST' ? String(url).replace(desk.url, other.url) : url, init);
  const client = await connectMcp('1.x over SSE', `${desk.url}/sse`, { fetch: elsewhere });
  const calls = [100, 1, 50].map((limit) =>
    client.callTool({ name: 'get_domain', arguments: { org_id: 'team', limit } }),
  );
  const results = await Promise.all(calls);

  expect(results.map(({ structuredContent }) => structuredContent.capabilities.length)).toEqual([100, 1, 50]);
  expect(results[0].content[0].text.length).toBeGreaterThan(8000);
  // A reply can reach the stream before its POST is answered and logged.
  await expect.poll(() => other.logs.filter((line) => line.includes('"path":"/sse","status":202'))).toHaveLength(5);
  expect(await query(desk.databaseUrl, 'SELECT * FROM mcp_replies')).toEqual([]);
});

it('finds a reply that no notification announced', async () => {
  const { endpoint, next } = await openStream(desk);
  await query(
    desk.databaseUrl,
    `INSERT INTO mcp_replies (stream_id, message) VALUES ('${endpoint.split('=')[1]}', '{}')`,
  );
  expect(await next()).toBe('{}');
});

it('agrees on a revision with which the client can connect again', async () => {
  const { endpoint, next } = await openStream(desk);
  const json = rpc('initialize', {
    protocolVersion: '2025-11-25',
    capabilities: {},
    clientInfo: { name: 'a', version: '1' },
  });
  await desk.call('POST', endpoint, { json });
  const { protocolVersion } = JSON.parse((await next())!).result;
  expect((await openStream(other, undefined, { 'mcp-protocol-version': protocolVersion })).status).toBe(200);
});

it('takes messages only from the caller who opened the stream, and only while it is open', async () => {
  const { endpoint, next, close } = await openStream(desk, desk.adminToken);
  const stranger = await desk.token(['admin']);
  for (const replica of [desk, other]) {
    const statusOf = async (token?: string, path = endpoint) =>
      (await replica.call('POST', path, { token, json: toolCall('list_domains') })).status;
    expect([await statusOf(stranger), await statusOf(), await statusOf(desk.adminToken, '/mcp?sessionId=x')]).toEqual([
      404, 404, 404,
    ]);
    expect(await statusOf(desk.adminToken)).toBe(202);
    expect(await next()).toContain('team');
  }
  close();
  await expect
    .poll(async () => (await other.admin('POST', endpoint, { json: rpc('ping') })).json.code, { timeout: 10_000 })
    .toBe('stream_not_found');
});

it('forgets the streams of a replica that died', async () => {
  const id = crypto.randomUUID();
  await query(
    desk.databaseUrl,
    `INSERT INTO mcp_streams VALUES ('${id}', 'anonymous', '${id}', now() - interval '1 second')`,
  );
  expect((await desk.call('POST', `/mcp?sessionId=${id}`, { json: rpc('ping') })).status).toBe(404);
  await openStream(desk);
  expect(await query(desk.databaseUrl, `SELECT * FROM mcp_streams WHERE id = '${id}'`)).toEqual([]);
});

it('ends a stream when its token is revoked', async () => {
  const { id, token } = (await desk.admin('POST', '/v1/tokens', { json: { name: 'brief', scopes: [] } })).json;
  const { status, next } = await openStream(desk, token);
  await desk.admin('DELETE', `/v1/tokens/${id}`);
  expect([status, await next()]).toEqual([200, undefined]);
});

it("bounds a caller's streams, and ends them at shutdown", async () => {
  const leaving = await deskForTest({ DATABASE_URL: desk.databaseUrl });
  const streams = await Promise.all(Array.from({ length: STREAMS_PER_CALLER }, () => openStream(leaving)));
  expect((await openStream(leaving)).status).toBe(429);

  await leaving.stop();
  // A stream that was cut instead would reject.
  expect(new Set(await Promise.all(streams.map(({ next }) => next())))).toEqual(new Set([undefined]));
  expect((await desk.call('POST', streams[0].endpoint, { json: rpc('ping') })).status).toBe(404);
});
