import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { VISIBILITIES } from '#manifest';
import { workspace } from '../../../../../test/support/cli.js';
import { examplesFolder } from '../../shared/package-files.js';

const STOCK = 'library:\n  skills:\n    - name: review\n      requires: [skill:missing]\n';

it('passes a stock file with no org id, and puts its warnings on stderr', async () => {
  const result = await workspace({ 'library.yaml': STOCK }).cli('validate');
  expect(result.code).toBe(0);
  expect(result.stdout).toContain('library.yaml is valid, with 1 warning.');
  expect(result.stderr).toMatch(/^library\.yaml:4:\d+: warning: /);
});

it('reports all errors with their places, also from stdin', async () => {
  const stdin = 'mcp_servers:\n  a: { endpoint: nope }\n  b: { visibility: pubic }\n';
  const result = await workspace().cli('validate - --json', { stdin });
  expect(result.code).toBe(1);
  expect(result.stderr).toMatch(
    /^<stdin>:2:\d+: error: .*\n<stdin>:3:\d+: error: .*\nerror: <stdin> has 2 errors\.\n$/,
  );
  expect(result.json()).toMatchObject({ ok: false, code: 'manifest_invalid', faults: [{ line: 2 }, { line: 3 }] });
});

it.each([
  ['missing.yaml', 'no such file'],
  ['.', 'it is a folder'],
  ['huge.yaml', 'limit of 4 MiB'],
])('explains %s without a stack trace', async (file, cause) => {
  const { cli } = workspace({ 'huge.yaml': `org_id: pay\n#${' '.repeat(5 * 2 ** 20)}` });
  const result = await cli(`validate ${file}`);
  expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(cause) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

it('finds no fault in the examples, which together show every visibility level', async () => {
  const { cli } = workspace();
  const files = readdirSync(examplesFolder()).map((team) => join(examplesFolder(), team, 'library.yaml'));
  const reports = await Promise.all(files.map(async (file) => (await cli(['validate', file, '--json'])).json()));
  expect(reports.map(({ faults }) => faults)).toEqual([[], [], []]);
  expect(VISIBILITIES.filter((level) => reports.some(({ counts }) => counts[level] > 0))).toEqual(VISIBILITIES);
});

const FLAWED = `org_id: pay
glossary: { allowlist: [whitelist] }
mcp_servers:
  rules:
    description: >
      Edit the firewall,
      and its whitelist.
docs: [{ name: book, path: ./book }]
`;

it('warns of what a scan would find, at its place and most severe first', async () => {
  const { cli } = workspace({ 'library.yaml': FLAWED, 'book/a.md': '# A\n\nSee [b](gone.md).', 'book/c.md': '# C' });
  const result = await cli('validate --json');
  expect(result.code).toBe(0);
  expect(result.json().faults).toMatchObject([
    { severity: 'warning', code: 'scan_broken_link', file: 'book/a.md', line: 3, column: 5 },
    { severity: 'warning', code: 'scan_glossary', file: 'library.yaml', line: 7, column: 15 },
  ]);
  expect(await cli('validate --no-scan')).toMatchObject({ code: 0, stderr: '' });
});

it('shows a hundred such warnings, and counts the rest', async () => {
  const { stderr } = await workspace({ 'library.yaml': FLAWED, 'book/a.md': 'TODO: write\n'.repeat(120) }).cli(
    'validate',
  );
  expect(stderr.match(/never written/g)).toHaveLength(99);
  expect(stderr).toContain('21 more faults are not shown.');
});
