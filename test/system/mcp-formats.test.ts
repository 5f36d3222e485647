import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { afterAll, assert, beforeAll, expect, it } from 'vitest';
import { aiCatalog, apiCatalog, ardJson, mcpJson, serverCards, serverJsonOf, serversWithCards } from '#formats';
import { type Desk, startDesk } from '../support/desk.js';
import { example, hosted, publishHosted } from '../support/hosted.js';
import { faultFinder, officialSchema } from '../support/json-schemas.js';
import { sampleContent, sampleViews } from '../support/sample-views.js';

const context = { publicUrl: 'https://desk.example.com' };
const endpoint = 'https://mcp.example.com/mcp';
const catalogSchema = officialSchema('ard/ai-catalog.schema.json');

/** One definition of a file that has several. */
function faultsAgainst(path: string, pointer: string) {
  const ajv = new Ajv2020({ strict: false, allErrors: true });
  ajv.addSchema({ ...catalogSchema, $id: undefined }, 'https://schemas.test/ai-catalog.schema.json');
  ajv.addSchema({ ...officialSchema(path), $id: undefined }, 'https://schemas.test/root');
  return faultFinder(ajv, { $ref: `https://schemas.test/root#${pointer}` });
}

const faultsOf = {
  card: faultsAgainst('server-card/schema.json', '/$defs/ServerCard'),
  serverJson: faultFinder(new Ajv({ strict: false }), officialSchema('server-json/server.schema.json')),
  catalog: faultFinder(new Ajv2020({ strict: false }), catalogSchema),
  ard: faultsAgainst('ard/ard-entry.schema.json', '/$defs/ArdManifest'),
  list: faultsAgainst('mcp-registry/openapi.yaml', '/components/schemas/ServerList'),
  search: faultsAgainst('ard/ard.openapi.yaml', '/components/schemas/SearchResponse'),
  explore: faultsAgainst('ard/ard.openapi.yaml', '/components/schemas/ExploreResponse'),
  ardError: faultsAgainst('ard/ard.openapi.yaml', '/components/schemas/Error'),
};

const NAMES = ['a b', 'a-b', 'A-B', 'a_b', 'a/b', 'a:b', '日本語', '..', 'x'.repeat(120), `${'x'.repeat(119)}y`];
const awkward = JSON.stringify({
  org_id: `under_score.${'o'.repeat(51)}`,
  hosts: ['under_score.example.com'],
  visibility: 'public',
  mcp_servers: [
    ...NAMES.map((name) => ({ name, endpoint, title: '🙂'.repeat(60), description: `${'é'.repeat(99)}🙂\nmore` })),
    { name: 'loud', endpoint: 'HTTPS://münchen.example.com/{a}|b', version: '>=1.0', examples: ['only one'] },
    { name: 'ending', endpoint, transport: 'sse', version: 'latest', deprecated: { reason: 'Long. '.repeat(100) } },
  ],
  agents: NAMES.map((name) => ({ name, a2a: { endpoint } })),
});
const views = [...sampleViews(), { name: 'awkward names', view: hosted(awkward).view() }];
let desk: Desk;

beforeAll(async () => {
  desk = await startDesk();
  const examples = ['appsec', 'networking-core', 'payments'].map(example);
  for (const [manifest, files] of [[awkward], sampleContent(), ...examples]) {
    const reply = await publishHosted(desk, manifest, files);
    assert.equal(reply.status, 201, reply.text);
  }
});
afterAll(() => desk.stop());

it.each(views)('renders valid documents for $name', ({ view }) => {
  const cards = serverCards.names(view).map((name) => JSON.parse(serverCards.render(view, context, name).text));
  expect(new Set(cards.map(({ name }) => name)).size).toBe(serversWithCards(view).length);
  expect(cards.flatMap(faultsOf.card)).toEqual([]);
  expect(serversWithCards(view).flatMap((server) => faultsOf.serverJson(serverJsonOf(view.org_id, server)))).toEqual(
    [],
  );
  expect(JSON.parse(mcpJson.render(view, context) ?? '{}').mcp?.servers.length ?? 0).toBe(cards.length);

  const catalogs = [aiCatalog, ardJson]
    .flatMap((format) => format.render(view, context) ?? [])
    .map((text) => JSON.parse(text));
  expect([...catalogs.flatMap(faultsOf.catalog), ...catalogs.flatMap(faultsOf.ard)]).toEqual([]);
  const identifiers = catalogs[0]?.entries.map(({ identifier }) => identifier) ?? [];
  expect(new Set(identifiers).size).toBe(identifiers.length);
  const listed = view.entries.filter(({ kind, a2a, content }) => a2a || (content && /^(skill|api|doc)$/.test(kind)));
  expect(identifiers).toHaveLength(listed.length + cards.length + Math.sign(listed.length + cards.length));

  // RFC 9727 has no schema.
  const { linkset = [] } = JSON.parse(apiCatalog.render(view, context) ?? '{}');
  for (const { anchor, ...relations } of linkset) {
    const targets = Object.values<any>(relations).flatMap((links) => links.map(({ href }) => href));
    for (const uri of [anchor, ...targets]) expect(uri).toMatch(/^[a-z]+:\/\/[\w.~:/?#[\]@!$&'()*+,;=%-]+$/);
  }
});

it('has samples for each of those formats, and schemas that can refuse', () => {
  for (const format of [mcpJson, aiCatalog, ardJson, apiCatalog])
    expect(sampleViews().filter(({ view }) => format.render(view, context)).length, format.path).toBeGreaterThan(3);
  for (const [name, faults] of Object.entries(faultsOf)) expect(faults({}), name).not.toEqual([]);
});

it("serves valid catalogues at the registry's own host, whose every link answers", async () => {
  const seen = new Set<string>();
  async function follow(url: string) {
    const { json } = await desk.call('GET', url.slice(desk.url.length));
    expect([...faultsOf.catalog(json), ...faultsOf.ard(json)]).toEqual([]);
    for (const { type, url: target } of json.entries) {
      seen.add(type);
      if (type === 'application/ai-catalog+json') await follow(target);
      const isSearch = type === 'application/ai-registry+json';
      const path = target.slice(desk.url.length);
      const reply = await (isSearch
        ? desk.call('POST', `${path}/search`, { json: { query: { text: '*' }, pageSize: 100 } })
        : desk.call('GET', path));
      expect(reply.status, target).toBe(200);
      expect(isSearch ? faultsOf.search(reply.json) : []).toEqual([]);
    }
  }
  await follow(`${desk.url}/.well-known/ai-catalog.json`);
  expect(seen.size).toBeGreaterThanOrEqual(6);
});

it('sends the headers that a Server Card and an API catalog require', async () => {
  const root = `/domains/${JSON.parse(awkward).org_id}/.well-known`;
  expect((await desk.call('GET', `${root}/mcp/server-cards/loud.json`)).headers).toMatchObject({
    'content-type': 'application/mcp-server-card+json',
    'access-control-allow-origin': '*',
    'access-control-allow-methods': 'GET',
    'access-control-allow-headers': 'Content-Type, If-None-Match',
    'access-control-expose-headers': expect.stringContaining('ETag'),
  });
  expect((await desk.call('HEAD', `${root}/api-catalog`)).headers.link).toContain('rel="api-catalog"');
});

it('gives valid replies from the MCP Registry API and from ARD', async () => {
  const { json } = await desk.call('GET', '/v0.1/servers');
  expect(json.servers).toHaveLength(NAMES.length + 5);
  expect([...faultsOf.list(json), ...json.servers.flatMap(({ server }) => faultsOf.serverJson(server))]).toEqual([]);
  for (const item of json.servers) {
    const path = [item.server.name, 'versions', item.server.version].map(encodeURIComponent).join('/');
    expect((await desk.call('GET', `/v0.1/servers/${path}`)).json).toEqual(item);
  }

  const explore = (body: object) => desk.call('POST', '/ard/explore', { json: body });
  expect(faultsOf.explore((await explore({ resultType: { facets: [{ field: 'publisher' }] } })).json)).toEqual([]);
  expect(faultsOf.ardError((await explore({})).json)).toEqual([]);
});
