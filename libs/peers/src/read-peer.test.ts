import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isOrgId } from '#manifest';
import { entriesIn, namesIn, NOW, ORIGIN, peerSite, stored } from '../../../test/support/peer-site.js';
import { matchesGlob } from './filter.js';
import { PEER_LIMITS, PEER_TYPES, PeerError, readPeer, viewOf } from './index.js';
import { adaptedOrgId } from './org-id.js';
import { mapConcurrently, Requests } from './requests.js';

const PATH = '/.well-known/agent-capabilities.json';
const endpoint = 'https://a.test/mcp';
const team = (more = {}) => ({ org_id: 'team', mcp_servers: { a: { endpoint } }, skills: [{ name: 's' }], ...more });

describe('a static agent-capabilities.json', () => {
  it.each([
    ['etag', 304],
    ['date', 304],
    ['none', 200],
  ] as const)('is the same copy until it changes, with validator %s', async (validator, status) => {
    const site = peerSite({ [PATH]: team() }, validator);
    const first = stored(await site.read());
    expect(site.log).toEqual([`200 ${PATH}`]);
    expect(await site.read({}, first)).toBe(first);
    expect(site.log).toEqual([`${status} ${PATH}`]);
    site.pages[PATH] = team({ skills: [] });
    expect(namesIn(await site.read({}, first))).toEqual(['team/a']);
  });

  it('is read again when the filters change', async () => {
    const site = peerSite({ [PATH]: team() });
    const some = await site.read({ exclude: ['team/a'] }, await site.read());
    expect(namesIn(some)).toEqual(['team/s']);
    expect(namesIn(await site.read({ include: ['A*'] }, some))).toEqual(['team/a']);
  });

  it('skips bad entries, and keeps no secret, path, host or restriction', async () => {
    const mcp_servers = {
      good: { endpoint, headers: { a: 'SECRET' }, env: { A: 'SECRET' }, visibility: 'internal' },
      leaky: { endpoint: 'https://me:SECRET@a.test/mcp' },
      odd: 7,
    };
    const skills = [{ name: 's', source: '/home/SECRET/s' }, { name: 's' }, { name: 'u', url: '/u?token=SECRET' }];
    const site = peerSite({ [PATH]: team({ mcp_servers, skills, hosts: ['bank.test'], description: 'a\0' }) });
    const copy = await site.read();
    expect(namesIn(copy)).toEqual(['team/good', 'team/s', 'team/u']);
    expect(copy.domains[0]!.manifest.hosts).toEqual([]);
    expect(entriesIn(copy).map(({ visibility }) => visibility)).toEqual(['public', 'public', 'public']);
    expect(copy.warnings).toHaveLength(4);
    expect(copy.warnings).toContain('team: "leaky" is skipped. "endpoint" holds a credential.');
    expect(JSON.stringify(copy)).not.toContain('SECRET');
    expect(await site.read({}, copy)).toBe(copy);
  });

  it('finds a bad entry and a repeated name among many', async () => {
    const skills = Array.from({ length: 350 }, (_, n) => ({ name: n === 150 ? '' : `s${n % 349}` }));
    const copy = await peerSite({ [PATH]: team({ mcp_servers: {}, skills }) }).read();
    expect(entriesIn(copy)).toMatchObject(skills.slice(0, -1).filter(({ name }) => name));
    expect(copy.warnings).toEqual([expect.stringContaining('same name'), expect.stringContaining('is empty')]);
  });

  it("shows the peer's statuses, and no tool that its server lacks", async () => {
    const down = { status: 'down', status_reason: 'timeout', status_since: '2026-01-01T00:00:00.000Z' };
    const tools = [{ name: 'here' }, { name: 'gone', missing: true }];
    const mcp_servers = { a: { endpoint, ...down, tools }, constructor: { endpoint, status: 'splendid' } };
    const copy = await peerSite({ [PATH]: team({ mcp_servers, skills: [] }) }).read();
    expect(viewOf(copy.domains[0]!).entries).toMatchObject([
      { ...down, tools: [{ name: 'here' }] },
      { status: 'unknown' },
    ]);
  });

  it.each([
    [{ org_id: 'Team A' }, {}, /^team-a-[0-9a-f]{10}$/],
    [{ org_id: 'team' }, { orgId: 'given' }, /^team$/],
    [{ org_id: undefined }, { orgId: 'given' }, /^given$/],
    [{ org_id: undefined }, {}, /^peer\.test$/],
  ])('takes its org id from %j and %j', async (stated, source, expected) => {
    const copy = await peerSite({ [PATH]: team(stated) }).read(source);
    expect(copy.domains[0]!.manifest.org_id).toMatch(expected);
  });
});

describe.each(PEER_TYPES)('a peer of type %s', (type) => {
  const url = type === 'mcp-registry' ? '/v0.1/servers' : '/x.json';
  const deep = `{"entries":${'['.repeat(5000)}${']'.repeat(5000)}}`;
  const unusable = {
    entries: [1],
    mcp_servers: [1],
    servers: [1],
    act_version: '0.2',
    nodes: [1],
    registry: '',
    domains: [1],
  };

  it('never passes rubbish off as an empty catalog', async () => {
    for (const page of ['<html></html>', '', '{}', '[]', 'null', '{"entries":[', deep, { name: 'Error' }, unusable]) {
      await expect(peerSite({ [url]: page }).read({ type, url })).rejects.toMatchObject({ code: 'peer_invalid' });
    }
  });

  it('tells an outage from a refusal and from absence, without the query', async () => {
    for (const [status, code] of [
      [503, 'peer_unreachable'],
      [304, 'peer_unreachable'],
      [401, 'peer_refused'],
      [404, 'peer_not_found'],
    ]) {
      const result = peerSite({ [url]: status! }).read({ type, url: `${url}?key=SECRET` });
      await expect(result).rejects.toMatchObject({ code, message: `${ORIGIN}${url} answered ${status}.` });
    }
  });
});

describe('a bare origin', () => {
  it.each([
    [PATH, { org_id: 'team', mcp_servers: {} }, 'agent-capabilities'],
    [PATH, { registry: ORIGIN, domains: [] }, 'frontdesk'],
    ['/.well-known/ai-catalog.json', { entries: [] }, 'ard'],
    ['/.well-known/mcp.json', { mcp: { servers: [] } }, 'mcp-json'],
    ['/.well-known/act.json', { act_version: '0.2', nodes: [] }, 'act'],
    ['/v0.1/servers', { servers: [], metadata: {} }, 'mcp-registry'],
  ])('is found at %s, where an empty catalog is one', async (path, page, type) => {
    const site = peerSite({ [PATH]: '<html>', '/.well-known/ard.json': 403, [path]: page });
    const copy = await site.read();
    expect([copy.type, namesIn(copy)]).toEqual([type, []]);
    expect(await site.read({}, copy)).toBe(copy);
    expect(site.log).toEqual([`304 ${path}`]);
  });

  it.each([500, '{"org_id":'])('does not settle for a lesser format when the best gives %s', async (page) => {
    await expect(peerSite({ [PATH]: page, '/.well-known/ard.json': { entries: [] } }).read()).rejects.toThrow(PATH);
  });

  it("follows a move to the format's other path, but not to another format", async () => {
    const site = peerSite({ '/.well-known/ai-catalog.json': { entries: [] } });
    const first = await site.read();
    Object.assign(site.pages, { '/.well-known/ai-catalog.json': 404, [PATH]: team() });
    await expect(site.read({}, first)).rejects.toMatchObject({ code: 'peer_not_found' });
    site.pages['/.well-known/ard.json'] = { entries: [] };
    expect((await site.read({}, first)).type).toBe('ard');
  });

  it('names the paths that it tried, or why it could not ask', async () => {
    await expect(peerSite().read()).rejects.toThrow(/no catalog at any of .*act\.json/);
    const refused = readPeer({ url: ORIGIN, type: 'auto' }, () => Promise.reject(new Error('reset')), undefined, NOW);
    await expect(refused).rejects.toMatchObject({
      code: 'peer_unreachable',
      message: expect.stringContaining('reset'),
    });
    await expect(peerSite().read({ url: 'ftp://peer.test' })).rejects.toMatchObject({ code: 'peer_misconfigured' });
  });
});

it('ends a run that is out of bytes, even where a failure is tolerated', async () => {
  const body = new Uint8Array(PEER_LIMITS.bytes / 2 + 1);
  const requests = new Requests(async (url) => ({ status: 500, headers: {}, body, url }), {});
  expect(await requests.attempt(() => requests.fetch(ORIGIN))).toBeInstanceOf(PeerError);
  await expect(requests.attempt(() => requests.fetch(ORIGIN))).rejects.toMatchObject({ code: 'peer_too_large' });
});

it('works on a few items at a time, and keeps their order', async () => {
  let [running, most] = [0, 0];
  const items = [...Array(20).keys()];
  const results = await mapConcurrently(items, async (item) => {
    most = Math.max(most, ++running);
    for (let turn = item % 3; turn >= 0; turn--) await Promise.resolve();
    running--;
    return item;
  });
  expect([results, most]).toEqual([items, PEER_LIMITS.requestsAtOnce]);
});

it('matches globs as a regular expression would, without its backtracking', () => {
  const text = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  const agrees = (glob: string, name: string) =>
    matchesGlob(glob, name) === new RegExp(`^${glob.replaceAll('?', '.').replaceAll('*', '.*')}$`).test(name);
  fc.assert(fc.property(text('a', '/', '*', '?'), text('a', '/', '*'), agrees), { seed: 1, numRuns: 2000 });
  expect(matchesGlob(`${'*a'.repeat(100)}b`, 'a'.repeat(256))).toBe(false);
});

it('gives different texts different, valid org ids', () => {
  const texts = [
    'io.github.Foo',
    'io.github.foo',
    'io-github-foo',
    'a.test:1',
    '',
    '-',
    'x'.repeat(64),
    'x'.repeat(65),
  ];
  const ids = [...texts, adaptedOrgId(texts[0]!)].map(adaptedOrgId);
  expect(new Set(ids.filter(isOrgId)).size).toBe(texts.length + 1);
});
