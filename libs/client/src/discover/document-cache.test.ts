import type { ServerResponse } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { type Seen, startScripted } from '../../../../test/support/scripted-server.js';
import { documentUrl } from '../addresses.js';
import { Frontdesk } from '../library.js';
import { type CacheOptions, DocumentCache } from './document-cache.js';

const PUBLIC = 'public, max-age=30, stale-if-error=3600';

async function startHost(headers: object = { 'cache-control': PUBLIC }, options: CacheOptions = {}) {
  const state = { seconds: 0, instead: undefined as ((response: ServerResponse) => unknown) | undefined };
  const server = await startScripted((seen: Seen, response) => {
    if (state.instead) return state.instead(response);
    if (seen.headers['if-none-match'] === '"1"') return response.writeHead(304).end();
    response.writeHead(200, { etag: '"1"', ...headers });
    response.end(JSON.stringify({ org_id: 'pay', contact: seen.headers.authorization }));
  });
  const cache = new DocumentCache(options, () => state.seconds * 1000);
  const getAt = (seconds: number, token?: string, revalidate?: boolean) => {
    state.seconds = seconds;
    return cache.get(documentUrl(server.origin), token, revalidate);
  };
  return { ...server, state, getAt };
}

const status = (code: number) => (response: ServerResponse) => response.writeHead(code).end();

it('shares a request, gives each caller a copy, and revalidates once max-age is over', async () => {
  const { getAt, requests } = await startHost();
  const [first] = await Promise.all([getAt(0), getAt(0), getAt(0)]);
  first.document.skills.push({ name: 'mine' });
  expect((await getAt(29)).document.skills).toEqual([]);
  expect(requests).toHaveLength(1);
  expect(await getAt(30)).toMatchObject({ document: { org_id: 'pay' }, stale: false, checkedAt: new Date(30_000) });
  await getAt(59);
  expect(requests.map(({ headers }) => headers['if-none-match'])).toEqual([undefined, '"1"']);
  // These two share a request, but not the one that began before them.
  await Promise.all([getAt(60), getAt(60, undefined, true), getAt(60, undefined, true)]);
  expect(requests).toHaveLength(4);
});

it.each([
  [{ 'cache-control': PUBLIC }, undefined, 3630],
  [{ 'cache-control': PUBLIC, age: '20' }, undefined, 3610],
  [{ 'cache-control': `${PUBLIC}, must-revalidate` }, undefined, 30],
  [{ 'cache-control': PUBLIC }, 0, 30],
  [{ 'cache-control': 'private, no-cache' }, undefined, 0],
  [{ 'cache-control': 'private, no-cache' }, 60, 60],
  [{ 'cache-control': 'no-store' }, 60, 0],
])('with %j and a setting of %s, outlasts an outage for %i s', async (headers, staleIfErrorSeconds, end) => {
  const { getAt, state } = await startHost(headers, { staleIfErrorSeconds });
  await getAt(0);
  state.instead = status(503);
  const last = await getAt(Math.max(0, end - 1), undefined, true).catch(() => undefined);
  expect(last?.stale).toBe(end > 0 ? true : undefined);
  await expect(getAt(end)).rejects.toMatchObject({ status: 503 });
});

it.each([
  [401, status(401)],
  [404, status(404)],
  [403, (response: ServerResponse) => response.writeHead(403).write('{', () => response.destroy())],
  [307, (response: ServerResponse) => response.writeHead(307, { location: '/other.json' }).end()],
])('answers neither a %i nor the next outage from the cache', async (code, refuse) => {
  const { getAt, state, requests } = await startHost();
  await getAt(0);
  state.instead = refuse;
  await expect(getAt(31)).rejects.toMatchObject({ status: code });
  state.instead = status(503);
  await expect(getAt(32)).rejects.toMatchObject({ status: 503 });
  expect(requests).toHaveLength(3);
});

it('keeps tokens apart, in flight and in an outage', async () => {
  const { getAt, state } = await startHost();
  const answers = await Promise.all([getAt(0, 'a'), getAt(0, 'b')]);
  expect(answers.map(({ document }) => document.contact)).toEqual(['Bearer a', 'Bearer b']);
  state.instead = status(502);
  await expect(getAt(1)).rejects.toMatchObject({ status: 502 });
});

it.each([
  ['too_large', ' '.repeat(8 * 2 ** 20 + 1)],
  ['unexpected_reply', '<html>'],
  ['unexpected_reply', '{"org_id":"pay","mcp_servers":{"a":null}}'],
  ['unexpected_reply', '{"org_id":"pay","skills":{}}'],
])('refuses a bad document with %s (%#)', async (code, body) => {
  const { getAt, state } = await startHost();
  state.instead = (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(body));
  await expect(getAt(0)).rejects.toMatchObject({ code });
});

it('lets one caller leave a shared request', async () => {
  const { origin, requests } = await startHost();
  const [client, leaving] = [new Frontdesk(), new AbortController()];
  const calls = [client.discover(origin, { signal: leaving.signal }), client.discover(origin)];
  leaving.abort('left');
  expect(await Promise.allSettled(calls)).toMatchObject([{ reason: 'left' }, { value: { stale: false } }]);
  expect(requests).toHaveLength(1);
});

it('finds the address of a document, and refuses bad targets and options', () => {
  const path = '/.well-known/agent-capabilities.json';
  expect(
    ['A.test:8443', 'localhost:81', 'http://a.test/x/', 'a.test/copy.json#x'].map((each) => documentUrl(each).href),
  ).toEqual([
    `https://a.test:8443${path}`,
    `http://localhost:81${path}`,
    `http://a.test/x${path}`,
    'https://a.test/copy.json',
  ]);
  for (const bad of ['', 'a b', '/x', 'ftp://a.test', 'me:secret@a.test'])
    expect(() => documentUrl(bad)).toThrow('Give a host');
  expect(() => new Frontdesk({ token: 't' })).toThrow('needs "url"');
  expect(() => new Frontdesk({ url: 'desk.test' })).toThrow('"url" must be');
  expect(() => new Frontdesk({ credentials: { 'https://a.test/mcp': {} } })).toThrow('must be an origin');
  expect(() => new Frontdesk().watch()).toThrow('needs a registry');
});
