import { describe, expect, it } from 'vitest';
import { entriesIn, namesIn, ORIGIN, peerSite } from '../../../../test/support/peer-site.js';

const ARD = '/.well-known/ard.json';
const endpoint = 'https://a.test/mcp';
const card = { name: 'com.a/x', description: 'From the card', remotes: [{ type: 'streamable-http', url: endpoint }] };
const entry = (name: string, type: string, more: object) => ({ identifier: `urn:air:a.test:${name}`, type, ...more });
const nested = (url: string) => entry('catalog:n', 'application/ai-catalog+json', { url });
const server = (name: string, more: object) => entry(`mcp:${name}`, 'application/mcp-server-card+json', more);
const page = (name: string) => entry(name, 'text/markdown', { url: '/page.md' });

describe('a catalogue', () => {
  it('is read with older names, inline data and unknown types', async () => {
    const entries = [
      { identifier: 'urn:ai:a.test:old', mediaType: 'application/mcp-server+json', data: card, capabilities: ['t'] },
      entry('inner', 'application/ai-catalog+json', { data: { entries: [page('one:same'), page('two:same')] } }),
      entry('set', 'application/parquet', { url: '/set', displayName: 'A set', representativeQueries: ['a', 'b'] }),
      entry('copy', 'application/ai-catalog+json', { url: '/copy', metadata: { org_id: 'a', origin: 'us' } }),
      entry('search', 'application/ai-registry+json', { url: '/ard' }),
      entry('local', 'text/markdown', { url: 'file:///notes.md' }),
    ];
    const copy = await peerSite({ [ARD]: { entries } }).read();
    expect(entriesIn(copy)).toMatchObject([
      { kind: 'server', name: 'old', endpoint, description: 'From the card', tools: [{ name: 't' }] },
      { kind: 'doc', name: 'a.test:one:same', source: `${ORIGIN}/page.md` },
      { kind: 'doc', name: 'a.test:two:same' },
      { kind: 'other', name: 'set', description: 'A set', examples: ['a', 'b'] },
    ]);
    expect(copy.warnings).toHaveLength(1);
  });

  it('is opened once in a cycle, and only so deep', async () => {
    const level = (url: URL) => {
      const depth = Number(url.search.slice(1));
      return { entries: [page(`p${depth}`), page('p0'), nested(ARD), nested(`${ARD}?${depth + 1}`)] };
    };
    const site = peerSite({ [ARD]: level });
    const copy = await site.read({ url: ARD });
    expect(entriesIn(copy).map(({ name }) => name)).toEqual(['p0', 'p1', 'p2', 'p3', 'p4']);
    expect([site.log.length, copy.warnings]).toEqual([5, [expect.stringContaining('more than 4 deep')]]);
  });

  it('is refused if it leads to too many others', async () => {
    const entries = Array.from({ length: 501 }, (_, n) => nested(`/n?${n}`));
    const site = peerSite({ [ARD]: { entries }, '/n': { entries: [] } });
    await expect(site.read()).rejects.toMatchObject({ code: 'peer_too_large' });
  });

  it('fails when a nested one goes down, but not for one that never worked or is gone', async () => {
    const site = peerSite({ [ARD]: { entries: [page('top'), nested('/n')] }, '/n': '<html>' });
    const first = await site.read();
    expect(await site.read({}, first)).toBe(first);
    expect(site.log).toEqual([`304 ${ARD}`, '304 /n']);
    site.pages['/n'] = 500;
    expect(namesIn(await site.read({}, first))).toEqual(['peer.test/top']);
    site.pages['/n'] = { entries: [page('inner')] };
    const second = await site.read({}, first);
    expect(namesIn(second)).toEqual(['peer.test/top', 'peer.test/inner']);
    site.pages['/n'] = 500;
    await expect(site.read({}, second)).rejects.toThrow('/n answered 500');
    site.pages['/n'] = 404;
    expect(namesIn(await site.read({}, second))).toEqual(['peer.test/top']);
  });

  it("follows a card's changes, keeps the endpoint while it is down, and asks for no excluded one", async () => {
    const entries = [server('x', { url: '/card' }), server('y', { url: '/unwanted' })];
    const [site, source] = [peerSite({ [ARD]: { entries }, '/card': card }), { exclude: ['y'] }];
    const first = await site.read(source);
    expect(site.log.join()).not.toContain('unwanted');
    site.pages['/card'] = 503;
    const second = await site.read(source, first);
    expect(second.domains[0]).toBe(first.domains[0]);
    expect(await site.read(source, second)).toBe(second);
    site.pages['/card'] = { ...card, remotes: [{ type: 'sse', url: `${endpoint}2` }] };
    expect(entriesIn(await site.read(source, second))).toMatchObject([{ endpoint: `${endpoint}2`, transport: 'sse' }]);
  });
});

it.each([
  [
    { mcp: { servers: [{ name: 'x', url: endpoint, auth: { type: 'oauth2' } }] } },
    { endpoint, auth_required: ['oauth2'] },
  ],
  [{ mcp: { services: [{ name: 'x', type: 'mcp', endpoint, capabilities: ['a'] }] } }, { endpoint, tags: ['a'] }],
  [{ mcp: { services: [{ name: 'x', type: 'rest', endpoint }] } }, { kind: 'api', source: endpoint }],
  [{ mcp: { integrations: { x: { base_url: endpoint, authentication: { a: 'SECRET' } } } } }, { kind: 'api' }],
  [
    {
      name: 'x',
      endpoint,
      auth: { type: 'none' },
      capabilities: { tools: [{ name: 't', inputSchema: { type: 'object' } }] },
    },
    { auth_required: [], tools: [{ name: 't', input_schema: { type: 'object' } }] },
  ],
  [
    { serverInfo: { name: 'x' }, transport: { type: 'sse', endpoint: '/sse' } },
    { endpoint: `${ORIGIN}/sse`, transport: 'sse' },
  ],
  [
    { mcpServers: { x: { url: endpoint, headers: { a: 'SECRET' }, env: { a: 'SECRET' }, args: ['SECRET'] } } },
    { endpoint },
  ],
  [card, { endpoint }],
])('reads the mcp.json %j', async (document, expected) => {
  const copy = await peerSite({ '/.well-known/mcp.json': document }).read();
  expect(entriesIn(copy)).toMatchObject([{ name: 'x', ...expected }]);
  expect(JSON.stringify(copy)).not.toContain('SECRET');
});

it("reads an ACT site's index, and notices its changes under an unchanged manifest", async () => {
  const node = { id: 'guide/start', title: 'Start', summary: 'First steps.', tags: ['intro'] };
  const site = peerSite({
    '/.well-known/act.json': {
      act_version: '0.2',
      index_url: '/act/index.json',
      node_url_template: '/act/n/{id}.json',
    },
    '/act/index.json': { nodes: [node, { title: 'No id' }] },
  });
  const first = await site.read();
  expect(entriesIn(first)).toMatchObject([
    { kind: 'doc', name: node.id, description: 'Start: First steps.', source: `${ORIGIN}/act/n/guide/start.json` },
  ]);
  site.pages['/act/index.json'] = {};
  await expect(site.read({}, first)).rejects.toThrow('is not an ACT index');
  site.pages['/act/index.json'] = { nodes: [] };
  expect((await site.read({}, first)).domains).toEqual([]);
});
