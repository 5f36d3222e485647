import { expect, it } from 'vitest';
import { entriesIn, namesIn, NOW, peerSite, stored } from '../../../../test/support/peer-site.js';

const LIST = '/v0.1/servers';
const OFFICIAL = 'io.modelcontextprotocol.registry/official';
const hours = (count: number) => new Date(NOW.getTime() + count * 3_600_000);

function item(name: string, official = {}, server = {}, meta = {}) {
  const remotes = [{ type: 'streamable-http', url: 'https://a.test/mcp' }];
  return {
    server: { name, description: 'A server', version: '1.0.0', remotes, ...server },
    _meta: { [OFFICIAL]: { status: 'active', isLatest: true, updatedAt: hours(-100), ...official }, ...meta },
  };
}

function upstream(items: ReturnType<typeof item>[], pageSize = 2) {
  const queries: URLSearchParams[] = [];
  const list = ({ searchParams: query }: URL) => {
    queries.push(query);
    const since = query.get('updated_since');
    const listed = items.filter(({ _meta: { [OFFICIAL]: official } }) =>
      since ? official.updatedAt >= new Date(since) : official.status !== 'deleted',
    );
    const start = Number(query.get('cursor'));
    const end = start + pageSize;
    return { servers: listed.slice(start, end), metadata: { nextCursor: end < listed.length ? `${end}` : undefined } };
  };
  return { ...peerSite({ [LIST]: list }), list, queries };
}

it('gives the latest versions, one domain for each namespace', async () => {
  const headers = [{ name: 'Authorization', value: 'SECRET' }];
  const remotes = [
    { type: 'sse', url: 'https://{tenant}.test' },
    { type: 'sse', url: 'https://b.test/sse', headers },
  ];
  const site = upstream([
    item('com.b/y', {}, { remotes, version: '2.0.0' }),
    item('com.b/y', { isLatest: false }),
    item(
      'com.a/x',
      {},
      { remotes: [], packages: [{ identifier: 'SECRET' }], repository: { url: 'https://git.test/x' } },
    ),
    item('com.a/leaky', {}, { remotes: [{ url: 'https://a.test/?token=SECRET' }] }),
    item('com.a/copied', {}, {}, { 'internal.frontdesk/server': { origin: { peer: 'us' } } }),
    item('no-slash'),
    item('com.a/test-1'),
    item('org.c/z'),
  ]);
  const source = { url: '/v0.1', include: ['com.*'], exclude: ['*/test-?'] };
  const copy = await site.read(source);
  expect(namesIn(copy)).toEqual(['com.a/x', 'com.b/y']);
  expect(entriesIn(copy)).toMatchObject([
    { source: 'https://git.test/x' },
    { version: '2.0.0', endpoint: 'https://b.test/sse', transport: 'sse', auth_required: ['bearer'] },
  ]);
  expect(copy.warnings).toHaveLength(2);
  expect(JSON.stringify(copy)).not.toContain('SECRET');
  expect(await site.read(source, copy)).toBe(copy);
});

it("applies changes since the upstream's own newest time, as a full read would", async () => {
  const items = ['com.a/gone', 'com.a/old', 'com.b/same', 'com.c/last'].map((name) => item(name));
  const site = upstream(items);
  const first = stored(await site.read());
  items[0] = item('com.a/gone', { status: 'deleted', updatedAt: hours(-99) });
  items[1] = item('com.a/old', { status: 'deprecated', statusMessage: 'Use new', updatedAt: hours(-99) });
  items[3] = item('com.c/last', { status: 'deleted', isLatest: false, updatedAt: hours(-99) });
  items.push(item('com.a/late', { updatedAt: hours(-100.1) }), item('com.a/future', { updatedAt: hours(999) }));
  items.push(item('com.a/old', { status: 'deleted', isLatest: false, updatedAt: hours(-99) }, { version: '0.1.0' }));
  const second = await site.read({}, first);
  expect(namesIn(second)).toEqual(['com.a/future', 'com.a/late', 'com.a/old', 'com.b/same']);
  expect(entriesIn(second)[2].deprecated).toEqual({ reason: 'Use new' });
  expect(second.domains[1]).toBe(first.domains[1]);
  expect(await site.read({}, second)).toBe(second);
  expect(site.queries.at(-1)!.get('updated_since')).toBe(hours(-99 - 1 / 6).toISOString());
  expect((await site.read()).domains).toEqual(second.domains);
});

it('finds an unreported deletion by the next day', async () => {
  const items = [item('com.a/x'), item('com.b/y')];
  const site = upstream(items);
  const first = await site.read();
  items.pop();
  expect(await site.read({}, first, hours(23))).toBe(first);
  const second = await site.read({}, first, hours(24));
  expect(namesIn(second)).toEqual(['com.a/x']);
  expect(await site.read({}, second, hours(25))).toBe(second);
});

it('asks conditionally for each page of an upstream that gives no times', async () => {
  const items = ['a', 'b', 'c'].map((name) => item(`com.a/${name}`, { updatedAt: undefined }));
  const site = upstream(items);
  const first = await site.read();
  expect(await site.read({}, first)).toBe(first);
  expect(site.log).toEqual([`304 ${LIST}`, `304 ${LIST}`]);
  items[2] = item('com.a/d', { updatedAt: undefined });
  expect(namesIn(await site.read({}, first))).toEqual(['com.a/a', 'com.a/b', 'com.a/d']);
});

it.each([
  [500, 'answered 500'],
  [{}, 'is not a page'],
  [{ servers: [], metadata: { nextCursor: '2' } }, 'repeats a cursor'],
])('fails when a later page gives %j', async (page, message) => {
  const site = upstream(['a', 'b', 'c'].map((name) => item(`com.a/${name}`)));
  site.pages[LIST] = (url: URL) => (url.searchParams.has('cursor') ? page : site.list(url));
  await expect(site.read()).rejects.toThrow(message);
});

it('gives up on pages that never end', async () => {
  let cursor = 0;
  const site = peerSite({ [LIST]: () => ({ servers: [], metadata: { nextCursor: `${cursor++}` } }) });
  await expect(site.read()).rejects.toThrow('2,000 pages');
});

it('reads 10,000 servers in 100 requests, and then in one', async () => {
  const items = Array.from({ length: 10_000 }, (_, n) => item(`com.n${n % 2 && n}/s${n}`, { updatedAt: hours(-n) }));
  const site = upstream(items, 100);
  const first = await site.read({ type: 'mcp-registry' });
  expect([entriesIn(first).length, first.domains.length, site.log.length]).toEqual([10_000, 5001, 100]);
  expect(await site.read({ type: 'mcp-registry' }, first)).toBe(first);
  expect(site.log).toHaveLength(1);
  expect(JSON.stringify(first.state).length).toBeLessThan(300);
});
