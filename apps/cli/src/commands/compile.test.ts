import { expect, it } from 'vitest';
import { workspace } from '../../../../test/support/cli.js';

const LEVELS = `
description: Not for everyone
library:
  skills:
    - { name: open, visibility: public }
    - { name: staff }
    - { name: few, visibility: restricted, visible_to: { groups: [finance] } }
    - { name: mine, visibility: private }
`;
const INTERNAL = 'description: Not for everyone\nlibrary: { skills: [staff] }';

it.each([
  ['compile', ['open']],
  ['compile --as internal', ['open', 'staff']],
  ['compile --as owner', ['open', 'staff', 'few']],
])('%s lists %j', async (line, names) => {
  const result = await workspace({ 'library.yaml': LEVELS }).cli(line);
  expect(result.json()).toMatchObject({ org_id: 'team', skills: names.map((name) => ({ name })) });
  expect(result.stderr).toBe('4 entries: 1 public, 1 internal, 1 restricted, 1 private.\n');
});

it('prints only the org id when nothing is public, and says why', async () => {
  const result = await workspace({ 'library.yaml': INTERNAL }).cli('compile --org-id pay');
  expect(result.json()).toEqual({
    org_id: 'pay',
    mcp_servers: {},
    skills: [],
    agents: [],
    prompts: [],
    supported_protocols: [],
  });
  expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('nothing is public') });
});

it('replaces a static site, so that an entry hidden since is gone', async () => {
  const { cli, read } = workspace({ 'library.yaml': INTERNAL });
  const file = 'site/.well-known/agent-capabilities.json';
  expect((await cli('compile --out site --visibility public --json')).json().files).toContain(file);
  expect(read(file)).toContain('staff');
  await cli('compile --out site');
  expect(read(file)).not.toContain('staff');
});

it('warns before a wider view goes into a bucket', async () => {
  const result = await workspace({ 'library.yaml': LEVELS }).cli('compile --out site --as internal');
  expect(result.stderr).toContain('checks no token');
});

it('explains a folder that cannot be written', async () => {
  const result = await workspace({ 'library.yaml': LEVELS }).cli('compile --out library.yaml --json');
  expect([result.code, result.json().code]).toEqual([1, 'file_unwritable']);
});
