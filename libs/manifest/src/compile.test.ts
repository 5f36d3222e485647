import { describe, expect, it } from 'vitest';
import { accepted, codesOf, entriesOf, faultsOf, namesOf, serverOf } from '../../../test/support/manifest/compiled.js';
import { FULL_MANIFEST } from '../../../test/support/manifest/full-manifest.js';
import { compile, compileBundle, toBundle } from './index.js';

describe('the model', () => {
  it('holds everything in a full manifest', () => {
    const { manifest, faults, counts, foreign } = accepted(FULL_MANIFEST);
    expect(manifest).toStrictEqual({
      format: 1,
      org_id: 'payments',
      hosts: ['api.payments.test'],
      description: 'Refunds and invoices.',
      contact: 'payments@example.com',
      supported_protocols: ['mcp-v1.2'],
      visibility: 'public',
      entries: [
        {
          kind: 'server',
          name: 'refunds',
          visibility: 'public',
          endpoint: 'https://MCP.payments.test:443/refunds/',
          fallback_endpoints: ['https://dr.payments.test/refunds'],
          auth_required: ['oauth2'],
          scopes: ['refunds:write'],
          tools: [{ name: 'find', examples: ['where is my refund'], input_schema: { type: 'object' } }],
          search: { tool: 'find', query_arg: 'query' },
        },
        {
          kind: 'server',
          name: 'ledger',
          visibility: 'restricted',
          visible_to: { scopes: [], groups: ['audit'] },
          endpoint: 'grpc://ledger.payments.test:50051',
          auth_required: [],
        },
        { kind: 'skill', name: 'refund', visibility: 'public', requires: ['mcp:refunds', 'skill:appsec/review'] },
        { kind: 'doc', name: 'handbook', visibility: 'public', deprecated: { reason: 'Moved.', date: '2027-01-31' } },
        { kind: 'api', name: 'invoices', visibility: 'public', source: 'https://example.com/openapi.yaml' },
        { kind: 'package', name: 'client', visibility: 'public' },
      ],
    });
    expect(faults).toEqual([]);
    expect(counts).toEqual({ public: 5, internal: 0, restricted: 1, private: 1 });
    expect(foreign).toEqual([{ org_id: 'appsec', reference: 'skill:review', line: 27, column: 27 }]);
  });

  it('sends no private entry or local path in a bundle', () => {
    const { manifest } = accepted(FULL_MANIFEST);
    expect(toBundle(manifest)).not.toMatch(/skunkworks|\.\//);
    expect(compileBundle(Buffer.from(toBundle(manifest)))).toMatchObject({ ok: true, manifest });
  });

  it.each(['1.10', '007', 'true', '1e3', 'null', '0x1F', '__proto__', 'constructor'])('keeps the name %s', (name) => {
    const source = `skills: [{ name: ${name} }]\nagents: { ${name}: { requires: [${name}] } }`;
    expect(entriesOf(source)).toMatchObject([{ name }, { name, requires: [`skill:${name}`] }]);
  });

  it('keeps YAML types and the order of properties inside input_schema', () => {
    const schema = '{ type: object, properties: { z: { maximum: 1.10 }, __proto__: { default: null } } }';
    const { tools } = serverOf(`tools: [{ name: t, input_schema: ${schema} }]`);
    expect(JSON.stringify(tools?.[0]?.input_schema)).toBe(
      '{"properties":{"z":{"maximum":1.1},"__proto__":{"default":null}},"type":"object"}',
    );
  });

  it.each([
    ['[a, b]', ['a', 'b']],
    ['[{ name: a }]', ['a']],
    ['{ a: { description: x }, b: }', ['a', 'b']],
    ['a', ['a']],
    ['null', []],
  ])('reads tools: %s', (tools, names) => {
    expect(serverOf(`tools: ${tools}`).tools?.map(({ name }) => name)).toEqual(names);
  });

  it.each([
    ['true', {}],
    ['false', undefined],
    ['Too slow.', { reason: 'Too slow.' }],
    ['{ date: "2027-01-31T00:00:00.000Z" }', { date: '2027-01-31' }],
  ])('reads deprecated: %s', (value, deprecated) => {
    expect(serverOf(`deprecated: ${value}`).deprecated).toEqual(deprecated);
  });
});

describe('options', () => {
  const source = 'org_id: file\nhost: File.Test.\nvisibility: restricted\nskills: [a]';

  it('override the file', () => {
    const { manifest } = accepted(source, { orgId: 'flag', hosts: ['B.test', 'a.test:8080'], visibility: 'public' });
    expect(manifest).toMatchObject({
      org_id: 'flag',
      hosts: ['a.test', 'b.test'],
      entries: [{ visibility: 'public' }],
    });
  });

  it('leave the file alone when they are only a default or empty', () => {
    expect(accepted(source, { hosts: [] }).manifest).toMatchObject({ org_id: 'file', hosts: ['file.test'] });
  });

  it.each([
    [{}, 'org_id_missing'],
    [{ orgId: 'Not Valid' }, 'invalid_org_id'],
    [{ orgId: 'a', hosts: ['https://a.test'] }, 'invalid_host'],
  ])('%j gives %s', (options, code) => {
    expect(compile('skills: []', options)).toMatchObject({ ok: false, faults: [{ code }] });
  });
});

describe('dialects', () => {
  it.each([
    ['a renamed wrapper', 'agentic-library: { skills: [{ name: a }] }', ['skill:a']],
    ['null lists', 'library:\n  skills:\n  agents:', []],
    ['a missing dash', 'library: { skills: { name: a, description: x } }', ['skill:a']],
    ['a flat catalogue', 'catalog: [{ name: a, type: policy }, { name: b, type: agent }]', ['agent:b', 'policy:a']],
    ['maps at the top', 'datasets: { d: { source: local } }\nrules: { r: { path: r.md } }', ['dataset:d', 'rule:r']],
    ['other kinds', 'library: { agent_bases: [{ name: a, source: x }], mcp: [b] }', ['agent-base:a', 'mcp:b']],
    ['a kind named __proto__', 'library: { __proto__: [{ name: a, source: x }] }', ['--proto--:a']],
    ['paths as packages', 'org_id: a\npackages: [./libs/one/, { path: "C:\\\\two" }]', ['package:one', 'package:two']],
    ['lists of other things', 'skills: []\nproject_tooling: [{ name: a }]\nsources: { b: { path: x } }', []],
    ['anchors kept aside', 'shared: { base: &b { description: x } }\nskills: [{ <<: *b, name: a }]', ['skill:a']],
  ])('reads %s', (_, source, names) => {
    expect(namesOf(source)).toEqual(names);
    expect(codesOf(source)).toEqual([]);
  });

  it('reads mcpServers as servers, and says what is not used', () => {
    const source = 'mcpServers: { a: { url: "https://a.test" } }';
    expect(namesOf(source)).toEqual(['mcp:a']);
    expect(faultsOf(source).at(-1)?.fix).toBe('Did you mean "endpoint"?');
  });

  it('lists library.mcps without an endpoint', () => {
    expect(entriesOf('library: { mcps: [{ name: a, endpoint: "https://a.test" }] }')).toEqual([
      { kind: 'other', section: 'mcps', name: 'a', visibility: 'internal' },
    ]);
  });

  it('takes a server from a client snippet', () => {
    const install = '{ mcp: { a: { snippet: { command: run } }, b: { snippet: { url: "https://a.test/mcp" } } } }';
    expect(serverOf(`capabilities: { auth: OAuth }, install: ${install}`)).toMatchObject({
      endpoint: 'https://a.test/mcp',
      auth_required: ['oauth2'],
    });
  });
});

describe('paths and secrets', () => {
  it.each([
    ['source: /Users/ann/a.md', undefined],
    ['source: ~/a.md', undefined],
    ['source: C:/Users/ann/a.md', undefined],
    ['source: "file:///home/ann/a.md"', undefined],
    ['source: local, path: skills/a.md', undefined],
    ['source: github, url: "https://a.test/a.md"', 'https://a.test/a.md'],
    ['file: "https://a.test/a.md"', 'https://a.test/a.md'],
    ['source: "https://ann:p@ss@a.test/a.md?ref=main&private_token=x#top"', 'https://a.test/a.md?ref=main#top'],
    ['source: "ssh://git@a.test/r.git"', 'ssh://git@a.test/r.git'],
    ['source: "git@a.test:o/r.git//a.md#main"', 'git@a.test:o/r.git//a.md#main'],
  ])('%s', (keys, source) => {
    expect(entriesOf(`skills: [{ name: a, ${keys} }]`)[0]?.source).toBe(source);
  });

  it.each([
    ['env: { KEY: hunter2 }, headers: { A: hunter2 }, command: hunter2, args: [hunter2]', []],
    ['endpoint: "https://ann:hunter2@a.test"', ['error endpoint_credentials']],
    ['fallback_endpoints: ["https://a.test?apiKey=hunter2"]', ['error endpoint_credentials']],
    ['endpoint: /home/hunter2/socket', ['error invalid_endpoint']],
    ['install: { mcp: { a: { snippet: { url: "https://a.test?token=hunter2" } } } }', ['warning endpoint_dropped']],
    ['install: { mcp: { a: { snippet: { url: "https://a.test/<hunter2>" } } } }', ['warning endpoint_dropped']],
    ['requires: ["skill:/opt/hunter2"]', ['warning unresolved_reference']],
    ['env: { KEY: *hunter2 }', ['error invalid_yaml']],
    ['env: { KEY: "\\xhunter2" }', ['error invalid_yaml']],
  ])('%s is never repeated', (keys, codes) => {
    const source = `org_id: a\nmcp_servers: { s: { ${keys} } }`;
    expect(codesOf(source)).toEqual(codes);
    expect(JSON.stringify(compile(source))).not.toContain('hunter2');
  });
});

describe('faults', () => {
  it('come together, in order, with positions', () => {
    const source = ['skills:', '  - name: a', '    descripton: x', '  - name: a', 'hosts: [a.test, "b c"]'].join('\n');
    expect(faultsOf(source, { file: 'team.yaml' })).toMatchObject([
      { file: 'team.yaml', line: 3, column: 5, severity: 'warning', fix: 'Did you mean "description"?' },
      { line: 4, column: 11, code: 'duplicate_name', message: '"skill:a" is already defined on line 2.' },
      { line: 5, column: 17, code: 'invalid_host' },
    ]);
  });

  it.each([
    ['skills: [{ description: x }]', 'error name_missing'],
    ['skills: [{ name: "a\\0" }]', 'error invalid_text'],
    ['skills: [{ name: "a\\nb" }]', 'error invalid_text'],
    ['skills: [{ name: a, description: "\\ud800" }]', 'error invalid_text'],
    ['skills: [{ name: a, tags: { b: c } }]', 'error invalid_value'],
    ['skills: [{ name: a, deprecated: { date: 2027-02-30 } }]', 'error invalid_value'],
    ['skills: { a: {}, a: {} }', 'error duplicate_key'],
    ['skills: { a: text }', 'error invalid_entry'],
    ['catalog: [{ name: a }]', 'error type_missing'],
    ['mcp_servers: { a: {} }\nlibrary: { mcps: [a] }', 'error duplicate_name'],
    ['mcp_servers: { a: { tools: [t, t] } }', 'error duplicate_name'],
    ['mcp_servers: { a: { auth_required: true } }', 'error invalid_value'],
    ['mcp_servers: { a: { search: {} } }', 'error invalid_value'],
    ['mcp_servers: { a: { tools: { t: { input_schema: { maximum: .inf } } } } }', 'error invalid_value'],
    ['mcp_servers: { a: { tools: { t: { input_schema: { "\\0": 1 } } } } }', 'error invalid_text'],
    ['archived: { skills: [{ name: a }] }', 'warning archived'],
    ['offers: { skills: [{ name: a }] }', 'warning not_entries'],
    ['library: { hooks: { stop: [a] } }', 'warning not_entries'],
    ['library: { hosts: [a.test] }', 'warning misplaced_key'],
    ['description: See /home/ann/notes', 'warning home_path'],
    ['description: !important text', 'warning unknown_tag'],
  ])('%j gives %s', (source, code) => {
    expect(codesOf(`org_id: a\n${source}`)).toEqual([code]);
  });

  it('are capped, keeping errors before warnings', () => {
    const noisy = Array.from({ length: 150 }, (_, n) => `  - { name: s${n}, tag: x }\n`).join('');
    const faults = faultsOf(`skills:\n${noisy}  - { description: x }`);
    expect(faults).toHaveLength(101);
    expect(faults.slice(-2)).toMatchObject([{ code: 'name_missing' }, { message: '51 more faults are not shown.' }]);
  });

  it('quote text briefly and on one line', () => {
    const key = `"\\e[31m\\n${'x'.repeat(500)}"`;
    expect(faultsOf(`org_id: a\n${key}: 1\n${key}: 2`)[0]?.message).toMatch(/^\P{Cc}{50,150}$/u);
  });
});
