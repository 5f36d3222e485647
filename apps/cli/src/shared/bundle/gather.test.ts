import { execFileSync } from 'node:child_process';
import { chmodSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bundling, skill } from '../../../../../test/support/bundle.js';
import { HAS_GIT } from '../../../../../test/support/cli.js';

const ONE_SKILL = 'skills: [{ name: a, source: ./a/SKILL.md }]';
const A = { 'a/SKILL.md': skill('a') };
const TOKEN = `ghp_${'aB3'.repeat(12)}`;
const spec = (paths = '{}') => `openapi: 3.1.0\ninfo: { title: T, version: '1' }\npaths: ${paths}\n`;

it('takes what each kind stands for', async () => {
  const { cwd, publish } = await bundling(
    `skills: [{ name: a, source: a }, { name: root, source: . }, { name: loose, source: 'local:b/loose.md' }]
agents: [{ name: loose, source: 'b\\loose.md' }]
docs: [{ name: all, path: docs/ }, { name: one, path: docs/a.md }]
apis: [{ name: pets, versions: { v1: api/v1/spec.yaml, v2: api/v2/spec.yaml } }]
components: [{ name: ui, source: ui }]
packages: [{ path: ./ui }]`,
    {
      ...A,
      'a/bin/run.sh': '',
      'SKILL.md': skill('root'),
      'b/loose.md': skill('loose'),
      'b/other.md': '',
      'docs/a.md': '# A',
      'docs/deep/b.mdx': '# B',
      'docs/c.png': '',
      'docs/build.js': '',
      'api/v1/spec.yaml': spec("{ /a: { $ref: '../shared/a.yaml' } }"),
      'api/v2/spec.yaml': spec("{ /a: { $ref: '../shared/a.yaml' } }"),
      'api/shared/a.yaml': "get: { responses: { '200': { $ref: b.yaml } } }",
      'api/shared/b.yaml':
        "description: B\ncontent: { text/plain: { schema: { items: { $ref: 'b.yaml#/content/text~1plain/schema' } } } }",
      'api/shared/unused.yaml': '',
      'ui/registry.json': '{ "name": "ui", "items": [{ "name": "button" }] }',
      'ui/package.json': '{ "name": "ui" }',
      'ui/README.md': '# UI',
      'ui/CHANGELOG': '',
      'ui/index.js': '',
    },
  );
  chmodSync(join(cwd, 'a/bin/run.sh'), 0o755);
  const { paths, listed, codes, stderr } = await publish();
  expect(paths, stderr).toEqual({
    'skill:a': ['SKILL.md', 'bin/run.sh'],
    'skill:root': ['SKILL.md'],
    'skill:loose': ['loose.md'],
    'agent:loose': ['loose.md'],
    'doc:all': ['a.md', 'c.png', 'deep/b.mdx'],
    'doc:one': ['a.md'],
    'api:pets': ['shared/a.yaml', 'shared/b.yaml', 'v1/spec.yaml', 'v2/spec.yaml'],
    'component:ui': ['registry.json'],
    'package:ui': ['CHANGELOG', 'README.md', 'package.json'],
  });
  expect(codes).toEqual([]);
  expect(listed['skill:a']).toMatchObject([{ main: true }, { executable: true }]);
  expect(listed['api:pets']!.map(({ version }) => version)).toEqual([undefined, undefined, 'v1', 'v2']);
});

describe('the edge of the repository', () => {
  it.each([
    ['prompts: [{ name: p, source: ../out/p.md }]', 'path_outside'],
    ['prompts: [{ name: p, source: file-link.md }]', 'path_outside'],
    ['prompts: [{ name: p, source: folder-link/p.md }]', 'path_outside'],
    ['docs: [{ name: d, path: folder-link }]', 'path_outside'],
    ['apis: [{ name: s, spec: spec.yaml }]', 'path_outside'],
    [ONE_SKILL, 'path_outside'],
    ['prompts: [{ name: p, source: gone.md }]', 'file_missing'],
    ['skills: [{ name: s, source: empty }]', 'file_missing'],
    ['prompts: [{ name: p, source: a }]', 'file_missing'],
    ['prompts: [{ name: p, source: ./loop }]', 'file_unreadable'],
  ])('refuses %s at its line', async (yaml, code) => {
    const files = {
      ...A,
      '../out/p.md': 'OUTSIDE',
      'empty/x': '',
      'spec.yaml': spec("{ /a: { $ref: '../out/p.md' } }"),
    };
    const { link, publish } = await bundling(yaml, files);
    link('file-link.md', '../out/p.md');
    link('folder-link', '../out');
    link('a/deep/link', '../../../out');
    link('loop', 'loop');
    const result = await publish();
    expect(result).toMatchObject({ code: 1, body: '' });
    expect(result.faults[0]).toMatchObject({ severity: 'error', code, file: 'library.yaml', line: 3 });
  });

  it('uses an absolute path only if it lies inside, and does not show it', async () => {
    const { cwd, link, publish } = await bundling('', { 'in.md': 'In.', '../out.md': 'OUTSIDE' });
    link('../alias', 'team');
    const sources = [
      `${cwd}/in.md`,
      '~/alias/in.md',
      `${cwd}/../out.md`,
      '~/out.md',
      'C:/Users/me/p.md',
      's3://b/p.md',
      'builtin',
    ];
    const stdin = JSON.stringify({ org_id: 'pay', prompts: sources.map((source, at) => ({ name: `p${at}`, source })) });
    const { paths, codes, stderr } = await publish('-', { stdin, env: { HOME: join(cwd, '..') } });
    expect(Object.keys(paths)).toEqual(['prompt:p0', 'prompt:p1']);
    expect(codes).toEqual(Array(5).fill('source_not_bundled'));
    expect(stderr).not.toContain('out.md');
  });

  it.skipIf(!HAS_GIT)("is git's top level, also where git is not installed", async () => {
    const { git, cli, publish } = await bundling('prompts: [{ name: p, source: gone.md }]', {
      ...A,
      'sub/library.yaml': 'org_id: pay\nskills: [{ name: a, source: ../a }]',
    });
    expect((await publish('sub/library.yaml')).codes).toEqual(['path_outside']);
    expect(await cli('validate')).toMatchObject({ code: 0, stderr: expect.stringContaining('warning: gone.md') });
    git(['init']);
    expect((await cli('validate')).code).toBe(1);
    for (const env of [{}, { PATH: '/nowhere' }]) {
      expect((await publish('sub/library.yaml', { env })).paths).toEqual({ 'skill:a': ['SKILL.md'] });
    }
  });
});

describe('what is left out', () => {
  it.each([false, ...(HAS_GIT ? [true] : [])])('ignored files, and links to them (git: %s)', async (hasGit) => {
    const { git, link, publish } = await bundling(ONE_SKILL, {
      ...A,
      '.gitignore': '*.log\nbuild/\nvenv\n',
      'a/.gitignore': '!kept.log\n',
      'a/kept.log': '',
      'a/run.log': 'HIDDEN',
      'a/build/out.txt': 'HIDDEN',
      'a/node_modules/x/index.js': 'HIDDEN',
      'build/deep/out.txt': 'HIDDEN',
      '../out/x': '',
    });
    link('a/innocent.txt', '../build/deep/out.txt');
    link('a/venv', '../../out');
    if (hasGit) git(['init']);
    const { paths, codes } = await publish();
    expect(paths).toEqual({ 'skill:a': ['.gitignore', 'SKILL.md', 'kept.log'] });
    expect(codes).toEqual(Array(5).fill('file_ignored'));
  });

  it.skipIf(!HAS_GIT)('follows git on tracked files and nested repositories, and allows an ignored home', async () => {
    const { git, manifest, write, publish } = await bundling(ONE_SKILL, {
      ...A,
      '.gitignore': '*.log\ncopy/\n',
      'a/tracked.log': '',
      'a/inner/.gitignore': '*\n',
    });
    write({ 'copy/library.yaml': manifest, 'copy/a/SKILL.md': skill('a') });
    git(['init']);
    git(['add', '-f', 'a/tracked.log']);
    git(['init', 'a/inner']);
    expect((await publish()).paths).toEqual({ 'skill:a': ['SKILL.md', 'tracked.log'] });
    expect((await publish('copy/library.yaml')).paths).toEqual({ 'skill:a': ['SKILL.md'] });
  });

  it('secrets, which no message quotes', async () => {
    const { link, publish } = await bundling(`${ONE_SKILL}\nprompts: [{ name: p, source: p.md }]`, {
      ...A,
      'a/.env.local': 'HIDDEN',
      'a/run.sh': `#!/bin/sh\nTOKEN=${TOKEN}`,
      'p.md': TOKEN,
      'server.key': 'HIDDEN',
    });
    link('a/notes.txt', '../server.key');
    const { paths, codes, stdout, stderr, body } = await publish();
    expect([paths, codes]).toEqual([{ 'skill:a': ['SKILL.md'] }, Array(4).fill('file_secret')]);
    expect(stderr).toContain('a/run.sh is left out: line 2 seems to hold a GitHub token.');
    expect(stdout + stderr + body).not.toMatch(/HIDDEN|ghp_/);
    expect(JSON.parse(body).manifest.library.prompts).toMatchObject([{ name: 'p' }]);
  });

  it('loops, pipes and the manifest', async () => {
    const { cwd, link, publish } = await bundling(ONE_SKILL, { ...A, 'shared/x.md': '', 'a/back\\slash': '' });
    link('a/up', '..');
    link('a/self', 'self');
    link('a/shared', '../shared');
    link('shared/back', '../a');
    link('a/settings.yaml', '../library.yaml');
    execFileSync('mkfifo', [join(cwd, 'a/pipe')]);
    const { paths, codes } = await publish();
    expect(paths).toEqual({ 'skill:a': ['SKILL.md', 'shared/x.md'] });
    expect(codes.toSorted()).toEqual(['file_hidden', ...Array(5).fill('file_skipped')]);
  });

  it.each([
    ['visibility: private', 'visibility: internal', false],
    ['visibility: internal', 'visibility: public', false],
    ['visible_to: { groups: [x] }', 'visible_to: { groups: [x, y] }', false],
    ['visible_to: { groups: [x, y] }', 'visible_to: { groups: [x] }', true],
    ['visibility: public', 'visibility: internal', true],
  ])('a skill with %s is in docs with %s: %s', async (inner, outer, isCarried) => {
    const { link, publish } = await bundling(
      `skills: [{ name: s, source: docs/s/SKILL.md, ${inner} }]\ndocs: [{ name: d, path: docs, ${outer} }]`,
      { 'docs/a.md': '# A', 'docs/s/SKILL.md': skill('s'), 'docs/s/more.md': '# More' },
    );
    link('docs/link.md', 's/more.md');
    const { paths, codes } = await publish();
    expect(paths['doc:d']).toEqual(isCarried ? ['a.md', 'link.md', 's/SKILL.md', 's/more.md'] : ['a.md']);
    expect(codes).toEqual(isCarried ? [] : ['file_hidden', 'file_hidden']);
  });

  it('files of hidden entries of any kind, but not a public folder within a hidden one', async () => {
    const { link, publish } = await bundling(
      `${ONE_SKILL}
commands: [{ name: c, source: a/c.md, visibility: private }, { name: gone, source: ../gone, visibility: private }]
apis: [{ name: s, spec: a/spec.yaml, visibility: internal }]
docs: [{ name: all, path: docs, visibility: private }, { name: open, path: docs/open }]`,
      {
        ...A,
        'a/c.md': 'HIDDEN',
        'a/spec.yaml': spec("{ /a: { $ref: 'path.yaml' } }"),
        'a/path.yaml': 'summary: S',
        'docs/plan.md': 'HIDDEN',
        'docs/open/a.md': '# A',
      },
    );
    link('docs/open/plan.md', '../plan.md');
    const { paths, body } = await publish();
    expect(paths).toEqual({ 'skill:a': ['SKILL.md'], 'doc:open': ['a.md'], 'api:s': ['path.yaml', 'spec.yaml'] });
    expect(body).not.toContain('HIDDEN');
  });

  it.skipIf(!HAS_GIT)("a private entry that is given by this repository's address", async () => {
    const source = 'https://git.example/acme/kit/blob/release/2/docs/s/SKILL.md';
    const { git, publish } = await bundling(
      `skills: [{ name: s, source: '${source}', visibility: private }]\ndocs: [{ name: d, path: docs }]`,
      { 'docs/a.md': '# A', 'docs/s/SKILL.md': skill('s') },
    );
    git(['init']);
    git(['remote', 'add', 'origin', 'git@git.example:acme/kit.git']);
    expect((await publish()).paths).toEqual({ 'doc:d': ['a.md'] });
  });
});

it('refuses a file that is too large to read, by its size', async () => {
  const { cwd, publish } = await bundling(ONE_SKILL, { ...A, 'a/model.bin': '' });
  truncateSync(join(cwd, 'a/model.bin'), 2 ** 33);
  expect((await publish()).faults).toMatchObject([
    { code: 'too_large', message: expect.stringContaining('a/model.bin') },
  ]);
});

it('places a fault in a file by its path from the working folder', async () => {
  const { manifest, write, publish } = await bundling(ONE_SKILL);
  write({ 'sub/library.yaml': manifest, 'sub/a/SKILL.md': '---\nname: a\ndescription: [\n---\n' });
  const stderr = expect.stringMatching(/^sub\/a\/SKILL\.md:[34]:\d+: error/);
  expect(await publish('sub/library.yaml')).toMatchObject({ code: 1, body: '', stderr });
});
