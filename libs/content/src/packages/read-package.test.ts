import { describe, expect, it } from 'vitest';
import { hosted } from '../../../../test/support/hosted.js';
import { versionsOf } from './versions.js';

function read(files: Record<string, string>) {
  const { manifest, faults } = hosted('packages: [{ name: p, path: ./p }]', { 'package:p': files });
  const { content } = manifest.entries[0];
  return { content, faults, needs: content?.dependencies.map((each) => Object.values(each).join(' ')) };
}

describe('readPackage', () => {
  it('reads a package.json, and the files beside it', () => {
    const json = { name: '@a/b', version: '2.0.0', license: 'MIT', peerDependencies: { react: '>=18 <20' } };
    const files = { 'package.json': JSON.stringify(json), 'README.de.md': '', 'README.md': '' };
    expect(read({ ...files, 'CHANGELOG.md': '## 2.0.0\n## 1.0.0' }).content).toStrictEqual({
      type: 'package',
      ecosystem: 'npm',
      name: '@a/b',
      version: '2.0.0',
      versions: ['2.0.0', '1.0.0'],
      license: 'MIT',
      dependencies: [{ name: 'react', range: '>=18 <20', scope: 'peer' }],
      readme: 'README.md',
    });
  });

  it('keeps addresses and paths out of ranges, and warns of credentials', () => {
    const hidden = ['git+https://u:pw@h.test/a', 'https://h.test/a?token=pw', 'git+ssh://git@h.test/a', 'file:../a'];
    const ranges = [...hidden, '~/a', '..', 'C:\\a', 'workspace:../a', 'workspace:^', 'npm:@a/b@~1'];
    const { needs, faults } = read({
      'package.json': JSON.stringify({ name: 'a', dependencies: { ...ranges } }, null, 1),
    });
    expect(needs.filter((need) => !/^\d runtime$/.test(need))).toEqual([
      '8 workspace:^ runtime',
      '9 npm:@a/b@~1 runtime',
    ]);
    expect(faults).toMatchObject([4, 5].map((line) => ({ severity: 'warning', code: 'credentials_in_file', line })));
  });

  it.each([
    [
      'pyproject.toml',
      `[project]\nname = "p"\ndependencies = ["a[x] (>=1,<2); os_name == 'nt'", "b @ file:///home/me/b", "git+https://h.test/z"]
       optional-dependencies = { x = ["c"], y = ["c"] }\n[dependency-groups]\ntest = ["d~=8.0", { include-group = "x" }]`,
      ['a >=1,<2 runtime', 'b runtime', 'c optional', 'd ~=8.0 dev'],
    ],
    [
      'pyproject.toml',
      '[tool.poetry]\nname = "p"\ndependencies = { python = "^3", a = "^1" }\ngroup.x.dependencies.b.path = "../b"',
      ['a ^1 runtime', 'b dev'],
    ],
    [
      'Cargo.toml',
      `package = { name = "p", version.workspace = true }\nworkspace.dependencies.a = "1"
       dependencies = { a = { workspace = true, optional = true }, x = { package = "b", version = "2" } }
       target.'cfg(unix)'.dev-dependencies.c = "3"`,
      ['a 1 optional', 'b 2 runtime', 'c 3 dev'],
    ],
    [
      'go.mod',
      'module "p" // x\r\nrequire a.test/a v1.0.0\r\nrequire (\n\tb v2.0.0\n\n\tc v1.0.0 // indirect\n)\nreplace (\n\tb => ../b\n)',
      ['a.test/a v1.0.0 runtime', 'b v2.0.0 runtime'],
    ],
  ])('reads %s', (path, text, needs) => {
    expect(read({ [path]: text })).toMatchObject({ content: { name: 'p', versions: [] }, needs, faults: [] });
  });

  it('takes a table named __proto__ for a table like any other', () => {
    const { content } = read({ 'Cargo.toml': '[package]\nname = "p"\n[[bin]]\n[[bin]]\n[__proto__]\nleaked = 1' });
    expect([content.name, {}.leaked]).toEqual(['p', undefined]);
  });

  it.each([
    ['package.json', '{\n"name": }', 'invalid_json', 2],
    ['package.json', 'null', 'invalid_package', 1],
    ['Cargo.toml', '[package]\nname = p', 'invalid_toml', 2],
    ['Cargo.toml', '[workspace]', 'invalid_package', 1],
    ['setup.py', '', 'invalid_package', 1],
  ])('refuses %s with %j', (path, text, code, line) => {
    expect(read({ [path]: text }).faults).toMatchObject([{ severity: 'error', code, line }]);
  });
});

describe('versionsOf', () => {
  it('reads the usual headings, and puts the newest first', () => {
    const headings = ['[Unreleased]', 'v1.9', '[1.10.0] - 2026-01-01', '[2.0.0-rc.1](https://h.test) (2026-02-02)'];
    const more = ['Version 2.0.0', '@a/b@0.1.0', '24.12.2026', 'x\n### Node 18.0.0', 'x\n```\n## 9.9.9\n```'];
    const changelog = [...headings, ...more].map((heading) => `## ${heading}\n`).join('');
    expect(versionsOf(undefined, changelog)).toEqual(['2.0.0', '2.0.0-rc.1', '1.10.0', '1.9', '0.1.0']);
  });
});
