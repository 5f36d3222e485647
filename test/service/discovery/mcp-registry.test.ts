import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Retention } from '../../../apps/registry/src/operations/retention/retention.js';
import { CatalogLoader } from '../../../apps/registry/src/state/catalog/catalog-loader.js';
import { type Desk, deskForTest, startDesk } from '../../support/desk.js';
import { publishHosted } from '../../support/hosted.js';
import { query } from '../../support/sql.js';

const OFFICIAL = 'io.modelcontextprotocol.registry/official';
const endpoint = 'https://mcp.example.test/mcp';
let desk: Desk;
let reader: string;

const get = (path: string, token?: string) => desk.call('GET', path, { token });
const versionsPath = (orgId: string, name = 's') => `/v0.1/servers/internal.frontdesk.${orgId}%2F${name}/versions`;
const official = ({ _meta: meta }) => meta[OFFICIAL];
const brief = ({ json }) => json.servers.map((item) => `${item.server.version} ${official(item).status}`);
const changedIn = (orgId: string, since = '2000-01-01T00:00:00Z', token?: string) =>
  get(`/v0.1/servers?search=frontdesk.${orgId}/&updated_since=${since}`, token);
const latestUpdate = async (orgId: string) =>
  (await changedIn(orgId)).json.servers
    .map((item) => official(item).updatedAt)
    .toSorted()
    .at(-1);

/** A public domain with one server `s`, or none. */
async function publish(orgId: string, fields: object | null, more = {}) {
  const servers = fields ? { s: { endpoint, ...fields } } : {};
  const reply = await desk.publish(orgId, { visibility: 'public', mcp_servers: servers, ...more });
  expect(reply.status, reply.text).toBeLessThan(300);
}

beforeAll(async () => {
  desk = await startDesk({ FRONTDESK_REVISIONS_KEPT: '2' });
  reader = await desk.token(['catalog:read']);
});
afterAll(() => desk.stop());

describe('the MCP Registry API', () => {
  it("answers VS Code's requests, with a search that spans pages", async () => {
    const names = Array.from({ length: 140 }, (_, index) => `${index % 2 ? 'Gité+tool' : 'other'} ${index}`);
    const servers = Object.fromEntries(names.map((name) => [name, { endpoint, title: name }]));
    for (const orgId of ['gallery', 'gallery_two']) await publish(orgId, null, { mcp_servers: servers });

    expect((await get('/v0.1/servers?limit=1')).json.servers).toHaveLength(1);
    const items = [];
    const sizes = [];
    let parameters = `&search=${encodeURIComponent('gité+')}`;
    while (parameters) {
      const { json, headers } = await get(`/v0.1/servers?limit=50&version=latest${parameters}`);
      expect(headers).toMatchObject({
        'access-control-allow-origin': '*',
        'access-control-allow-methods': 'GET, OPTIONS',
        'access-control-allow-headers': 'Authorization, Content-Type',
      });
      items.push(...json.servers);
      sizes.push(json.metadata.count);
      // Unescaped, and without the search.
      parameters = json.metadata.nextCursor && `&cursor=${json.metadata.nextCursor}`;
    }
    expect(sizes).toEqual([50, 50, 40]);
    expect(new Set(items.map(({ server }) => server.name)).size).toBe(140);
    for (const item of items) {
      const filled = expect.stringMatching(/./);
      expect(item.server).toMatchObject({
        description: filled,
        version: filled,
        title: expect.stringMatching(/^Gité/),
      });
      expect(official(item)).toMatchObject({ status: 'active', isLatest: true });
    }

    expect(items[0].server.name.split('/')[0].split('.').at(-1)).toBe('gallery');
    const one = `/v0.1/servers/${encodeURIComponent(items.at(-1).server.name)}/versions`;
    expect((await get(`${one}/latest`)).json).toEqual(items.at(-1));
    expect((await get(`/domains/gallery_two${one}/${items.at(-1).server.version}`)).json).toEqual(items.at(-1));
    expect((await get(`/domains/gallery${one}/latest`)).status).toBe(404);
    const preflight = await desk.call('OPTIONS', `${one}/latest`);
    expect(preflight.headers['access-control-allow-headers']).toContain('Authorization, Content-Type');
  });

  it.each([
    ['/v0.1/servers?limit=0', 400, 'limit'],
    ['/v0.1/servers?cursor=nonsense', 400, 'cursor'],
    ['/v0.1/servers?updated_since=yesterday', 400, 'updated_since'],
    ['/v0.1/servers/%E0/versions', 400, 'malformed'],
    ['/v0.1/servers/a%2Fb/versions/latest', 404, 'a/b'],
    ['/domains/nobody/v0.1/servers', 404, 'nobody'],
  ])('refuses %s in its own shape', async (path, status, cause) => {
    const reply = await get(path);
    expect([reply.status, reply.json]).toEqual([status, { error: expect.stringContaining(cause) }]);
  });

  it('follows a server through versions, deprecation, removal, rollback, retirement and return', async () => {
    const path = versionsPath('life');
    await publish('life', { version: '1.0.0+a' });
    await publish('life', { version: '2.0.0' });
    expect(brief(await get(path))).toEqual(['2.0.0 active', '1.0.0+a active']);
    expect(official((await get(`${path}/1.0.0%2Ba`)).json).isLatest).toBe(false);
    const first = await get('/domains/life/v0.1/servers?limit=1');
    const second = await get(`/domains/life/v0.1/servers?cursor=${first.json.metadata.nextCursor}`);
    expect([brief(first), brief(second)]).toEqual([['1.0.0+a active'], ['2.0.0 active']]);

    await publish('life', { version: '2.0.0', deprecated: { reason: 'Use the new one.' } });
    expect(official((await get(`${path}/latest`)).json)).toMatchObject({
      status: 'deprecated',
      statusMessage: 'Use the new one.',
    });
    await publish('life', { version: '2.0.0' });

    const since = await latestUpdate('life');
    expect(brief(await changedIn('life', since))).toEqual([]);
    await publish('life', null);
    expect(brief(await changedIn('life', since))).toEqual(['1.0.0+a deleted', '2.0.0 deleted']);
    expect(brief(await get('/domains/life/v0.1/servers'))).toEqual([]);
    expect((await get(`${path}/latest`)).status).toBe(404);
    expect(brief(await get(`${path}?include_deleted=true`))).toEqual(['2.0.0 deleted', '1.0.0+a deleted']);

    await desk.admin('POST', '/v1/domains/life/rollback', { json: { revision: 1 } });
    expect(brief(await get(path))).toEqual(['1.0.0+a active', '2.0.0 active']);

    await desk.admin('DELETE', '/v1/domains/life');
    const tombstones = await get('/domains/life/v0.1/servers?version=latest&include_deleted=true');
    expect(brief(tombstones)).toEqual(['1.0.0+a deleted']);
    expect((await desk.admin('GET', '/v1/domains/life')).status).toBe(404);
    await publish('life', { version: '2.0.0' });
    expect(brief(await get(path))).toEqual(['2.0.0 active', '1.0.0+a active']);
  });

  it("keeps a derived version and its dates through others' edits", async () => {
    await publish('steady', {});
    const before = await get(versionsPath('steady'));
    await publish('steady', null, { mcp_servers: { s: { endpoint }, t: { endpoint } }, hosts: ['steady.test'] });
    expect((await get(versionsPath('steady'))).text).toBe(before.text);
    await publish('steady', { description: 'Now described.' });
    expect(brief(await get(versionsPath('steady')))).toHaveLength(2);
  });

  it('shows a server that becomes hidden as removed, and nothing of what follows', async () => {
    const answers = () =>
      Promise.all(
        [
          `${versionsPath('shy')}?include_deleted=true`,
          `${versionsPath('shy')}/2`,
          '/domains/shy/v0.1/servers?include_deleted=true',
        ].map((path) => get(path).then(({ status, text }) => [status, text])),
      );
    await publish('shy', null);
    const never = await answers();
    await publish('shy', { version: '1', visibility: 'internal' });
    expect(await answers()).toEqual(never);
    await publish('shy', { version: '2' });
    expect(brief(await get(versionsPath('shy')))).toEqual(['2 active']);

    await publish('shy', { version: '3', visibility: 'internal' });
    expect(brief(await changedIn('shy', undefined))).toEqual(['2 deleted']);
    const removed = await answers();
    await publish('shy', null);
    expect(await answers()).toEqual(removed);
    expect(brief(await changedIn('shy', undefined, reader))).toEqual(['1 deleted', '2 deleted', '3 deleted']);
  });

  it('lists what an earlier release published, and keeps its dates once it is written down', async () => {
    await publish('old', {});
    await query(
      desk.databaseUrl,
      `DELETE FROM server_histories WHERE org_id = 'old'; UPDATE domains SET servers_revision = NULL WHERE org_id = 'old'`,
    );
    const loader = desk.app.get(CatalogLoader);
    loader.restore(loader.save().map((domain) => ({ ...domain, servers: undefined })));
    expect(brief(await get(versionsPath('old')))).toHaveLength(1);

    await loader.loadAll();
    const before = await get(versionsPath('old'));
    expect(official(before.json.servers[0]).publishedAt).toMatch(/^20/);
    await publish('old', {}, { description: 'Another edit.' });
    expect((await get(versionsPath('old'))).text).toBe(before.text);
  });

  it('forgets a deleted server after 90 days', async () => {
    await publish('gone', {});
    await publish('gone', null);
    await query(
      desk.databaseUrl,
      `UPDATE server_histories SET removed_at = removed_at - interval '91 days' WHERE org_id = 'gone'`,
    );
    await desk.app.get(Retention).sweep();
    await desk.app.get(CatalogLoader).loadAll();
    expect(brief(await changedIn('gone'))).toEqual([]);
  });

  it('answers alike after pruning, a snapshot, and an import into another registry', async () => {
    for (const version of ['1', '2', '3', '4']) await publish('kept', { version });
    await desk.admin('DELETE', '/v1/domains/kept');
    const before = await changedIn('kept');
    expect(brief(before)).toHaveLength(4);

    await desk.app.get(Retention).sweep();
    expect(await query(desk.databaseUrl, "SELECT FROM revisions WHERE org_id = 'kept'")).toHaveLength(2);
    const loader = desk.app.get(CatalogLoader);
    loader.restore(JSON.parse(JSON.stringify(loader.save())));
    expect((await changedIn('kept')).text).toBe(before.text);

    const other = await deskForTest({ FRONTDESK_RATE_LIMIT: '2' });
    await other.admin('POST', '/v1/import', { body: (await desk.admin('POST', '/v1/export')).bytes });
    expect((await other.call('GET', '/domains/kept/v0.1/servers?include_deleted=true')).text).toBe(before.text);

    const search = () => other.call('POST', '/ard/search', { json: { query: { text: 'x' } } });
    const [, , limited] = [await search(), await search(), await search()];
    expect([limited.status, limited.json.errorCode]).toEqual([429, 'RATE_LIMIT_EXCEEDED']);
  });
});

describe('ARD', () => {
  const ask = (json: unknown, path = '/ard/search', token?: string) => desk.call('POST', path, { json, token });
  const namesIn = ({ json }) => json.results.map(({ displayName }) => displayName);
  const text = 'zebra';

  beforeAll(async () => {
    const tools = Array.from({ length: 80 }, (_, index) => ({ name: `zebra_${index}`, description: 'Zebra, zebra.' }));
    const manifest = {
      org_id: 'zoo',
      hosts: ['zoo.test'],
      visibility: 'public',
      mcp_servers: {
        herd: { endpoint, tools, tags: ['animals'] },
        vault: { endpoint, description: 'Zebra secrets', visibility: 'internal' },
      },
      docs: [{ name: 'guide' }],
    };
    const pages = { 'a.md': '# Feeding\n\nA zebra eats grass.\n', 'b.md': '# Stripes\n\nEach zebra has its own.\n' };
    await publishHosted(desk, JSON.stringify(manifest), { 'doc:guide': pages });
    await publish('farm', { description: 'Horses, and one zebra among many other animals.' });
  });

  it('gives each entry once, as the catalogue has it, in pages', async () => {
    const first = await ask({ query: { text }, pageSize: 2 });
    const second = await ask({ query: { text }, pageSize: 2, pageToken: first.json.pageToken });
    expect([...namesIn(first), ...namesIn(second)].toSorted()).toEqual(['guide', 'herd', 's']);
    expect(second.json.pageToken).toBeUndefined();
    expect(second.json.results[0].score).toBeLessThan(100);
    const { entries } = (await get('/domains/zoo/.well-known/ard.json')).json;
    expect(first.json.results[0]).toEqual({ ...entries[0], score: 100, source: `${desk.url}/ard` });
  });

  it("keeps to the filter, the domain and the caller's view", async () => {
    const filtered = async (filter: object) => namesIn(await ask({ query: { text, filter } })).toSorted();
    expect(await filtered({ publisher: 'zoo.test', type: ['text/markdown', 'text/plain'] })).toEqual(['guide']);
    expect(await filtered({ tags: ['animals'] })).toEqual(['herd']);
    expect(await filtered({ 'metadata.org_id': 'farm' })).toEqual(['s']);
    expect(namesIn(await ask({ query: { text: 'zebra org:zoo org:farm' } }, '/domains/farm/ard/search'))).toEqual([
      's',
    ]);
    expect(namesIn(await ask({ query: { text } }, '/domains/zoo/ard/search', reader))).toContain('vault');
  });

  it('counts entries by a field', async () => {
    const resultType = { facets: [{ field: 'type', limit: 1 }] };
    const servers = (count: number) => ({
      buckets: [{ value: 'application/mcp-server-card+json', count }],
      otherCount: 1,
    });
    expect((await ask({ resultType }, '/domains/zoo/ard/explore')).json.facets.type).toEqual(servers(1));
    expect((await ask({ resultType, query: { text } }, '/ard/explore', reader)).json.facets.type).toEqual(servers(3));
  });

  it.each([
    ['/ard/search', { body: '{' }, 400, 'INVALID_ARGUMENT', 'JSON'],
    ['/ard/search', { json: { query: {} } }, 400, 'INVALID_ARGUMENT', 'query.text'],
    ['/ard/search', { json: { query: { text, filter: { colour: 'red' } } } }, 400, 'INVALID_ARGUMENT', 'colour'],
    ['/ard/search', { token: 'unknown' }, 401, 'UNAUTHENTICATED', 'token'],
    ['/domains/nobody/ard/search', { json: { query: { text } } }, 404, 'NOT_FOUND', 'nobody'],
  ])('refuses %s with %j in its own shape', async (path, options, status, errorCode, cause) => {
    const reply = await desk.call('POST', path, options);
    expect([reply.status, reply.json]).toEqual([status, { errorCode, message: expect.stringContaining(cause) }]);
  });
});
