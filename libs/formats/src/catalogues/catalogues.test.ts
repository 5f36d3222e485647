import { expect, it } from 'vitest';
import { aiCatalog } from './ai-catalog.js';
import { apiCatalog } from './api-catalog.js';
import { catalogEntriesOf } from './catalog-entries.js';

const context = { publicUrl: 'https://desk.test:8443' };
const server = { kind: 'server', name: 'x', endpoint: 'https://a.test/mcp', auth_required: [], tools: [] };
const skill = {
  kind: 'skill',
  name: 'x',
  files: [{ path: 'SKILL.md', main: true }],
  content: { type: 'instructions' },
};
const agent = { kind: 'agent', name: 'x', a2a: { endpoint: 'https://a.test/a2a' } };
const docs = { kind: 'doc', name: 'x', content: { type: 'docs', pages: [{ path: 'a b.md' }] } };
const versions = [
  { version: '2', spec: 'v2.json', servers: ['https://a.test/api'] },
  { version: '1', spec: 'v1.yaml', servers: ['https://a.test/api'] },
];
const api = { kind: 'api', name: 'x', content: { type: 'api', versions } };
const viewOf = (org_id: string, hosts: string[], ...entries) => ({ org_id, hosts, supported_protocols: [], entries });
const bare = viewOf('bare', [], { kind: 'skill', name: 'x' }, { kind: 'agent', name: 'x' });

it('gives no two entries one identifier, across kinds and domains without a usable host', () => {
  const all = [server, { ...server, name: 'x y' }, { ...server, name: 'x-y' }, skill, agent, docs, api];
  const views = [
    viewOf('a', ['a.test'], ...all),
    viewOf('b', [], ...all),
    viewOf('b.mcp', ['under_score.test'], ...all),
  ];
  const documents = [...views.map((view) => aiCatalog.render(view, context)), aiCatalog.renderIndex(views, context)];
  const identifiers = documents.flatMap((text) => JSON.parse(text).entries.map(({ identifier }) => identifier));
  expect(new Set(identifiers).size).toBe(3 * 8 + 4);
  expect(identifiers).toEqual(expect.arrayContaining(['urn:air:a.test:mcp:x', 'urn:air:desk.test:b.skill:x']));
});

it('says nothing of a domain whose entries have no document, and does not link to it', () => {
  for (const format of [aiCatalog, apiCatalog]) {
    expect(format.render(bare, context)).toBeUndefined();
    const index = format.renderIndex([bare, viewOf('full', [], server)], context);
    expect(index).toContain(`/domains/full${format.path}`);
    expect(index).not.toContain('bare');
  }
});

it('lists the search service unless the site is static', () => {
  const view = viewOf('a', [], server);
  expect(aiCatalog.render(view, context)).toContain('"https://desk.test:8443/domains/a/ard"');
  expect(aiCatalog.render(view, { ...context, isStaticSite: true })).not.toContain('ai-registry');
});

it.each([
  [['a', 'a'], undefined],
  [
    ['a', 'b'],
    ['a', 'b'],
  ],
  [[...'abcdefg'], [...'abcde']],
])('turns the examples %j into the queries %j', ([own, ...ofTool], expected) => {
  const view = viewOf('a', [], { ...server, examples: [own], tools: [{ name: 't', examples: ofTool }] });
  expect(catalogEntriesOf(view, context)[0].representativeQueries).toEqual(expected);
});

it('anchors an endpoint once, with the spec of each version, and names itself in a Link header', () => {
  const text = apiCatalog.render(viewOf('a', [], api), context);
  const root = 'https://desk.test:8443/domains/a';
  expect(JSON.parse(text).linkset).toEqual([
    { anchor: `${root}/.well-known/api-catalog`, item: [{ href: 'https://a.test/api' }] },
    {
      anchor: 'https://a.test/api',
      'service-desc': [
        { href: `${root}/files/api/x/v2.json`, type: 'application/vnd.oai.openapi+json', title: 'x' },
        { href: `${root}/files/api/x/v1.yaml`, type: 'application/vnd.oai.openapi', title: 'x' },
      ],
    },
  ]);
  expect(apiCatalog.headers(context, text).link).toBe(`<${root}/.well-known/api-catalog>; rel="api-catalog"`);
});
