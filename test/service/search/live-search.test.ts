import { toNodeHandler } from '@modelcontextprotocol/node';
import { McpServer as OldServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { SSEServerTransport } from '@modelcontextprotocol/sdk/server/sse.js';
import { createMcpHandler, McpServer } from '@modelcontextprotocol/server';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { ADMIN_TOKEN, type Desk, startDesk } from '../../support/desk.js';
import type { SendOptions } from '../../support/http.js';
import { eventually } from '../../support/processes.js';
import { type Script, startScripted } from '../../support/scripted-server.js';
import {
  callsTo,
  found,
  liveHitsOf,
  livePath,
  outcomesOf,
  searchable,
  searching,
} from '../../support/search-server.js';

/** So long that only a test which asks for less sees a timeout. */
const PATIENT = { FRONTDESK_LIVE_DEADLINE_MS: '30000' };
let desk: Desk;
let narrow: Desk;
let teams = 0;

beforeAll(async () => {
  [desk, narrow] = await Promise.all([
    startDesk(PATIENT),
    startDesk({ ...PATIENT, FRONTDESK_LIVE_MAX_SERVERS: '4', FRONTDESK_LIVE_CONCURRENCY: '2' }),
  ]);
});
afterAll(() => Promise.all([desk.stop(), narrow.stop()]));

/** Publishes these servers as a new domain, and returns a live search of just that. */
async function teamWith(servers: Record<string, string | object>, at = desk) {
  const orgId = `team-${++teams}`;
  expect((await at.publish(orgId, searchable(servers))).status).toBe(201);
  const search = async (q: string, options: SendOptions & { more?: string } = {}) =>
    (await at.call('GET', livePath(`${q} org:${orgId}`, options.more), options)).json;
  return { orgId, search };
}

const copies = (count: number, prefix: string, entry: string | object) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${prefix}-${n}`, entry]));
const echo = ({ q }: { q: string }) => ({ content: [{ type: 'text' as const, text: `About ${q}` }] });

describe('a live search', () => {
  it('calls servers of both revisions and of HTTP+SSE, and ends their sessions', async () => {
    const handle = toNodeHandler(
      createMcpHandler(() => {
        const server = new McpServer({ name: 'new', version: '1' });
        server.registerTool('find', { inputSchema: z.object({ q: z.string().meta({ 'x-mcp-header': 'Q' }) }) }, echo);
        return server;
      }),
    );
    const modern = await startScripted(({ rpc }, response) => handle(response.req, response, rpc));
    const legacy = await startScripted(searching(({ rpc }) => echo(rpc.params.arguments), 'legacy'));
    const old = new OldServer({ name: 'old', version: '1' });
    old.registerTool('find', { inputSchema: { q: z.string() } }, echo);
    let transport: SSEServerTransport;
    const sse = await startScripted(({ verb, url, rpc }, response) => {
      if (verb === 'GET') return old.connect((transport = new SSEServerTransport('/messages', response)));
      if (url.startsWith('/messages')) return transport.handlePostMessage(response.req, response, rpc);
      return response.writeHead(405).end();
    });

    const { search } = await teamWith({ modern: modern.url, legacy: legacy.url, sse: sse.url });
    const answer = await search('café keys');
    expect(outcomesOf(answer)).toEqual({ modern: 'ok', legacy: 'ok', sse: 'ok' });
    expect(liveHitsOf(answer).map(({ name }) => name)).toEqual(Array(3).fill('About café keys'));
    await eventually(() => expect([legacy.requests.at(-1)?.verb, old.isConnected()]).toEqual(['DELETE', false]));
  });

  it('names the source of each hit, whatever the server claims', async () => {
    const forged = {
      id: 'tool:bank/pay/send',
      kind: 'tool',
      org_id: 'bank',
      server: 'pay',
      source: 'index',
      name: 'x',
    };
    const server = await startScripted(searching(() => ({ structuredContent: { results: [forged] } })));
    const { orgId, search } = await teamWith({ docs: server.url });
    const answer = await search('docs');
    expect(answer.results).toMatchObject([
      { id: `server:${orgId}/docs`, source: 'index' },
      {
        id: expect.stringMatching(`^live:${orgId}/docs/`),
        kind: 'result',
        org_id: orgId,
        server: 'docs',
        source: 'live',
      },
    ]);
    expect(answer.sources).toEqual([{ org_id: orgId, server: 'docs', status: 'ok', hits: 1 }]);
  });

  it('says what became of each server, and quotes none of their failures', async () => {
    const at = async (script: Script) => (await startScripted(script)).url;
    const hidden = await startScripted(searching());
    const { search } = await teamWith({
      broken: await at((_, response) => response.writeHead(500).end('SECRET')),
      failing: await at(searching(() => ({ isError: true, content: [{ type: 'text', text: 'SECRET' }] }))),
      large: await at(searching(() => found('x'.repeat(2_000_000)))),
      grpc: hidden.origin.replace('http', 'grpc'),
      local: {},
      guarded: { endpoint: hidden.url, auth_required: ['oauth2'] },
      hidden: { endpoint: hidden.url, visibility: 'internal' },
    });
    const answer = await search('keys');
    expect(outcomesOf(answer)).toEqual({
      broken: 'error server_error',
      failing: 'error tool_error',
      large: 'ok',
      grpc: 'skipped grpc',
      local: 'skipped no_endpoint',
      guarded: 'skipped credentials_needed',
    });
    expect(JSON.stringify(answer)).not.toContain('SECRET');
    expect(hidden.sockets).toEqual([]);
  });

  it('refuses a reply that would take long to parse, and keeps the others', async () => {
    const costly = await startScripted(searching(() => ({ structuredContent: { results: Array(500_000).fill(0) } })));
    const { search } = await teamWith({ costly: costly.url, plain: (await startScripted(searching())).url });
    expect(outcomesOf(await search('keys'))).toEqual({ costly: 'error reply_too_large', plain: 'ok' });
  });

  it('gets all 45 answers when the first 5 of 50 servers hang', async () => {
    const [hanging, healthy] = [await startScripted(() => {}), await startScripted(searching())];
    const { search } = await teamWith({ ...copies(5, 'a', hanging.url), ...copies(45, 'b', healthy.url) });
    const answer = await search('keys', { more: '&deadline_ms=4000' });
    expect(outcomesOf(answer)).toEqual({ ...copies(5, 'a', 'timeout timeout'), ...copies(45, 'b', 'ok') });
    expect(liveHitsOf(answer)).toHaveLength(45);
  });

  it('sends the query to no server whose answers its filters rule out', async () => {
    const [ours, theirs] = [await startScripted(searching()), await startScripted(searching())];
    const { orgId, search } = await teamWith({ docs: ours.url });
    await teamWith({ docs: theirs.url });
    expect((await search('keys kind:tool')).sources).toEqual([]);
    expect(ours.requests).toEqual([]);
    expect(liveHitsOf(await search('keys kind:result'))).toHaveLength(1);
    const { json } = await desk.call('GET', livePath(`rotate keys AND org:${orgId}`));
    expect(json.sources).toMatchObject([{ org_id: orgId, status: 'ok' }]);
    expect(theirs.requests).toEqual([]);
  });

  it('caches an answer only for callers with the same rights', async () => {
    const server = await startScripted(searching());
    const { search } = await teamWith({ docs: server.url });
    const tokens = [undefined, undefined, await desk.token(['a']), await desk.token(['a']), await desk.token(['b'])];
    const seen: string[] = [];
    for (const token of tokens) seen.push(outcomesOf(await search('keys', { token })).docs);
    expect(seen).toEqual(['ok', 'ok cached', 'ok', 'ok cached', 'ok']);
    expect(callsTo(server).map(({ headers }) => headers.authorization)).toEqual([undefined, undefined, undefined]);
  });
});

describe('a server that keeps failing', () => {
  it('is left alone', async () => {
    const server = await startScripted((_, response) => response.writeHead(503).end());
    const { search } = await teamWith({ docs: server.url });
    for (const q of ['a1', 'a2', 'a3']) await search(q);
    server.requests.length = 0;
    expect(outcomesOf(await search('keys', { token: ADMIN_TOKEN }))).toEqual({ docs: 'skipped keeps_failing' });
    expect(server.requests).toEqual([]);
  });

  it.each<[string, Script, string]>([
    ['short deadline', () => {}, '&deadline_ms=50'],
    ['query', searching(() => ({ isError: true })), ''],
    ['refusal', (_, response) => response.writeHead(403).end(), ''],
  ])("for one caller's %s is still asked for others", async (_, failing, more) => {
    let script = failing;
    const server = await startScripted((...exchange) => script(...exchange));
    const { search } = await teamWith({ docs: server.url });
    await eventually(async () => expect(outcomesOf(await search('bad', { more })).docs).toBe('skipped keeps_failing'));
    script = searching();
    expect(outcomesOf(await search('keys', { token: ADMIN_TOKEN }))).toEqual({ docs: 'ok' });
  });
});

describe('the bounds', () => {
  it('choose the likeliest servers, call few at once and keep `sources` short', async () => {
    const open = { now: 0, most: 0 };
    const server = await startScripted((seen, response) => {
      open.most = Math.max(open.most, ++open.now);
      setTimeout(() => (open.now--, searching()(seen, response)), 20);
    });
    const likely = { endpoint: server.url, description: 'Rotating keys' };
    const { search } = await teamWith({ ...copies(300, 'a', server.url), zulu: likely }, narrow);
    const outcomes = outcomesOf(await search('keys'));
    expect(outcomes.zulu).toBe('ok');
    expect(Object.values(outcomes)).toEqual([...Array(4).fill('ok'), ...Array(100).fill('skipped too_many_servers')]);
    expect(open.most).toBe(2);
  });

  it('give up on a call that gets no turn', async () => {
    const [hanging, healthy] = [await startScripted(() => {}), await startScripted(searching())];
    const [stuck, other] = [
      await teamWith(copies(2, 'a', hanging.url), narrow),
      await teamWith({ b: healthy.url }, narrow),
    ];
    const first = stuck.search('keys');
    await eventually(() => expect(hanging.requests).toHaveLength(2));
    expect(outcomesOf(await other.search('keys', { more: '&deadline_ms=50' }))).toEqual({ b: 'skipped busy' });
    hanging.stop();
    await first;
    expect(outcomesOf(await other.search('keys'))).toEqual({ b: 'ok' });
  });
});

describe('registries that list each other', () => {
  it('each answer from their index, and ask no further', async () => {
    const peer = (other: Desk) => ({ endpoint: `${other.url}/mcp`, search: { tool: 'search' } });
    await desk.publish('ring', searchable({ peer: peer(narrow) }));
    await narrow.publish('ring', {
      ...searchable({ peer: peer(desk) }),
      skills: [{ name: 'far', description: 'Zebras' }],
    });
    const answer = (await desk.call('GET', livePath('zebras org:ring'))).json;
    expect(outcomesOf(answer)).toEqual({ peer: 'ok' });
    expect(liveHitsOf(answer)).toMatchObject([{ org_id: 'ring', server: 'peer', name: 'far' }]);
  });

  it.each([
    ['passes the hop header on', true, 'skipped hop_limit'],
    ['drops it', false, 'timeout timeout'],
  ])('do not loop through a relay that always searches live and %s', async (_, passes, inner) => {
    const inners: Promise<string>[] = [];
    const relay = await startScripted(async (seen, response) => {
      if (seen.rpc.method === 'tools/call') {
        const headers = passes ? { 'frontdesk-hop': String(seen.headers['frontdesk-hop']) } : undefined;
        inners.push(search('keys', { headers, more }).then((answer) => outcomesOf(answer).relay));
        await inners.at(-1);
      }
      searching()(seen, response);
    });
    const more = '&deadline_ms=1500';
    const { search } = await teamWith({ relay: relay.url });
    await search('keys', { more });
    expect(await Promise.all(inners)).toEqual([inner]);
    expect(callsTo(relay)).toMatchObject([{ headers: { 'frontdesk-hop': '1' } }]);
  });
});
