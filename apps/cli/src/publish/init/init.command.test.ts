import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { VISIBILITIES } from '#manifest';
import { skill } from '../../../../../test/support/bundle.js';
import { HAS_GIT, workspace } from '../../../../../test/support/cli.js';

async function importFrom(config: string | Uint8Array) {
  const { cli, read } = workspace({ '.mcp.json': config });
  const init = await cli('init');
  expect(init.code, init.stderr).toBe(0);
  const servers = (await cli('compile --as owner')).json().mcp_servers;
  return { servers, stderr: init.stderr, everything: read('library.yaml') + init.stdout + init.stderr };
}

it.each(VISIBILITIES)('writes a %s manifest that has no fault', async (level) => {
  const { cli, read } = workspace({}, { FRONTDESK_URL: 'https://desk.example/' });
  await cli(`init --visibility ${level} --org-id 007 --host API.example.`);
  expect(read('library.yaml')).toMatch(
    /^# yaml-language-server: \$schema=https:\/\/desk\.example\/schemas\/library\.json\n/,
  );
  expect(read('library.yaml')).toContain('  - api.example\n');
  expect((await cli('validate --json')).json()).toMatchObject({ ok: true, faults: [] });
  expect((await cli('compile')).json().org_id).toBe('007');
});

it('has examples that are valid once uncommented', async () => {
  const { cli } = workspace({ 'skills/triage/SKILL.md': skill('triage') });
  const stdin = (await cli('init - --no-from')).stdout.replace(/^# (?=\w+:| +(?:- |\w+:))/gm, '');
  expect((await cli('validate - --json', { stdin })).json()).toMatchObject({ faults: [], counts: { internal: 2 } });
});

it('replaces a file only with --force', async () => {
  const { cli, read } = workspace({ 'library.yaml': 'mine' });
  expect(await cli('init')).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
  expect(read('library.yaml')).toBe('mine');
  await cli('init --force');
  expect(read('library.yaml')).toContain('org_id: team');
});

it('copies no environment, header or local command', async () => {
  const mcpServers = {
    local: { command: '/opt/SECRET/run', args: ['SECRET'], env: { SECRET: 'SECRET' } },
    remote: { url: 'https://a.example/mcp', headers: { Authorization: 'Bearer SECRET' } },
  };
  const { servers, everything } = await importFrom(JSON.stringify({ mcpServers }));
  expect(Object.keys(servers)).toEqual(['local', 'remote']);
  expect(everything).not.toContain('SECRET');
});

it.each([
  ['https://a.example/v1/mcp', 'https://a.example/v1/mcp'],
  ['https://a.example/@acme/tickets/mcp', 'https://a.example/@acme/tickets/mcp'],
  ['https://me:SECRET@a.example/mcp', 'https://a.example/mcp'],
  ['https://me:SEC@SECRET@a.example/mcp', 'https://a.example/mcp'],
  ['https://a.example/mcp?anything=SECRET#SECRET', 'https://a.example/mcp'],
  ['https://SECRET:12#SECRET@a.example/mcp', undefined],
  ['https://a.example/s/SECRET1f9c2b7e4d8a/mcp', undefined],
  ['https://a.example/mcp;key=SECRET', undefined],
  ['${BASE:-https://a.example}/mcp', undefined],
  ['http://localhost:3000/mcp', undefined],
  ['file:///opt/SECRET', undefined],
])('imports the URL %s as %s', async (url, endpoint) => {
  const { servers, everything } = await importFrom(JSON.stringify({ mcpServers: { one: { url } } }));
  expect(servers.one.endpoint).toBe(endpoint);
  expect(everything).not.toContain('SECRET');
});

it("reads an editor's file: UTF-16, comments, final commas and a `servers` key", async () => {
  const config = '\uFEFF{ // ours\r\n"servers": { /* one */ "café": { "url": "https://a.example/x", }, }, }';
  const { servers, stderr } = await importFrom(Buffer.from(config, 'utf16le'));
  expect(servers).toMatchObject({ café: { endpoint: 'https://a.example/x' } });
  expect(stderr).not.toContain('warning');
});

it('says when it has to guess a code page', async () => {
  const { servers, stderr } = await importFrom(Buffer.from('{"mcpServers":{"café":{}}}', 'latin1'));
  expect(Object.keys(servers)).toEqual(['café']);
  expect(stderr).toContain('Windows-1252');
});

it.each([
  ['{\n"mcpServers": {\n"a": "SECRET" "b"}}', 'not valid JSON at line 3'],
  ['{"key": SECRET}', 'not valid JSON at line 1'],
  ['', 'not valid JSON at line 1'],
  ['{"name":"SECRET"}', 'no "mcpServers" or "servers"'],
])('refuses %j without quoting it', async (config, cause) => {
  const { cli } = workspace({ '.mcp.json': config });
  const result = await cli('init');
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
  expect(result.stderr).not.toContain('SECRET');
  expect((await cli('init --no-from')).code).toBe(0);
});

it('keeps every server in a valid manifest, whatever its name and URL', async () => {
  const { cli } = workspace();
  const odd = fc.constantFrom(
    '',
    ' ',
    'no',
    '1e3',
    '~',
    '__proto__',
    'visibility',
    'a: b',
    '#',
    '\uD800',
    'x'.repeat(300),
  );
  const word = fc.oneof(odd, fc.string(), fc.string({ unit: 'binary' }));
  const server = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    word.map((path) => ({ url: `https://a.example/${path}` })),
  );
  const property = fc.asyncProperty(fc.array(fc.tuple(word, server)), async (entries) => {
    const mcpServers = Object.fromEntries(entries);
    const init = await cli('init - --from -', { stdin: JSON.stringify({ mcpServers }) });
    expect(init.code, init.stderr).toBe(0);
    const report = (await cli('validate - --json', { stdin: init.stdout })).json();
    expect(report.counts.internal).toBe(Object.keys(mcpServers).length);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('imports each server.json, without its headers, variables or packages', async () => {
  const remotes = [
    { type: 'sse', url: 'https://a.example/sse' },
    { type: 'streamable-http', url: 'https://{tenant}.a.example/mcp', variables: { tenant: { default: 'SECRET' } } },
    { type: 'streamable-http', url: 'https://a.example/mcp', headers: [{ name: 'Key', value: 'SECRET' }] },
    { type: 'streamable-http', url: 'https://b.example/mcp?key=SECRET' },
  ];
  const packages = [{ environmentVariables: [{ name: 'KEY', value: 'SECRET' }] }];
  const about = { title: 'Tickets: all', description: 'Finds\nvisibility: public', version: '1.10' };
  const { cli, read } = workspace({
    'server.json': JSON.stringify({ name: 'com.acme/tickets', ...about, remotes, packages }),
    'old/server.json': JSON.stringify({ name: 'com.other/tickets', remotes: remotes.slice(0, 1) }),
    'web/server.json': '{ "name": "web", "port": 80 }',
    '.mcp.json': JSON.stringify({ mcpServers: { same: { url: 'https://a.example/mcp' }, other: {} } }),
  });
  const { stdout, stderr } = await cli('init');
  expect(read('library.yaml') + stdout + stderr).not.toContain('SECRET');
  expect(stderr).toContain('warning: Cannot import web/server.json');
  expect(parse(read('library.yaml')).mcp_servers).toEqual([
    {
      name: 'tickets',
      ...about,
      description: 'Finds visibility: public',
      endpoint: 'https://a.example/mcp',
      fallback_endpoints: ['https://b.example/mcp'],
    },
    { name: 'tickets-2', endpoint: 'https://a.example/sse', transport: 'sse' },
    { name: 'other' },
  ]);
  expect((await cli('validate --json')).json()).toMatchObject({ ok: true, faults: [] });
  expect((await cli('init - --from old/server.json --json')).json().servers).toEqual(['tickets']);
});

it.each([false, ...(HAS_GIT ? [true] : [])])('lists the skills and specs that are valid (git: %s)', async (hasGit) => {
  const spec = { info: { title: 'Pets', version: '1' }, paths: {} };
  const { cli, git, read } = workspace({
    '.gitignore': 'build/\n',
    '.claude/skills/review/SKILL.md': skill('review'),
    'skills/review/SKILL.md': skill('review'),
    'skills/review/example/SKILL.md': skill('example'),
    'skills/broken/SKILL.md': '---\nname: [\n---\n',
    'build/copy/SKILL.md': skill('copy'),
    'node_modules/x/SKILL.md': skill('x'),
    'billing/api/openapi.yaml': stringify({ openapi: '3.1.0', ...spec }),
    'pets.json': JSON.stringify({ ...spec, swagger: '2.0' }),
    'broken.yaml': 'openapi: 3.0.0\npaths: [',
    'package.json': '{ "dependencies": { "swagger": "2.0.1" } }',
  });
  if (hasGit) git(['init']);
  const { stderr } = await cli('init');
  expect(stderr).toMatch(/skills\/broken\/SKILL.md is not listed\. skills\/broken\/SKILL.md:\d+:\d+: error/);
  expect(parse(read('library.yaml'))).toMatchObject({
    library: {
      skills: [
        { name: 'review', source: './skills/review/SKILL.md' },
        { name: 'review-2', source: './.claude/skills/review/SKILL.md' },
      ],
    },
    apis: [
      { name: 'pets', spec: './pets.json' },
      { name: 'billing', spec: './billing/api/openapi.yaml' },
    ],
  });
  expect((await cli('validate')).code).toBe(0);
});
