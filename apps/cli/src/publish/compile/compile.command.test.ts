import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { workspace } from '../../../../../test/support/cli.js';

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

describe('a site with files', () => {
  const manifest = (visibility: string) =>
    `org_id: team\nvisibility: public\nskills: [open, { name: refund, source: ./refund/SKILL.md, visibility: ${visibility} }]`;
  const TEAM = {
    'library.yaml': manifest('public'),
    'refund/SKILL.md': '---\nname: refund\ndescription: Pays back.\n---\nSteps.\n',
    'refund/form.html': '<script></script>',
  };

  it('loses every trace of an entry that is hidden since, and nothing of the user', async () => {
    const { cli, cwd, read, write } = workspace({ ...TEAM, 'site/files/mine.txt': 'Mine' });
    const traces = () =>
      readdirSync(join(cwd, 'site'), { recursive: true, withFileTypes: true }).filter(
        (found) =>
          found.name.includes('refund') ||
          (found.isFile() && read(join(found.parentPath.slice(cwd.length), found.name)).includes('refund')),
      );
    await cli('compile --out site');
    expect(read('site/files/skill/refund/SKILL.md')).toBe(TEAM['refund/SKILL.md']);
    expect(traces().length).toBeGreaterThan(5);
    write({ 'library.yaml': manifest('internal') });
    expect((await cli('compile --out site')).code).toBe(0);
    expect([traces(), read('site/files/mine.txt')]).toEqual([[], 'Mine']);
  });

  it("keeps the user's own llms.txt, and warns of that and of a file that would run", async () => {
    const { cli, read } = workspace({ ...TEAM, 'site/llms.txt': '# Mine' });
    await cli('compile --out site');
    const { stderr } = await cli('compile --out site');
    expect(read('site/llms.txt')).toBe('# Mine');
    expect(stderr).toContain('site/llms.txt is kept');
    expect(stderr).toContain('site/files/skill/refund/form.html would run as a page');
  });

  it('neither writes nor removes through a symlink that leads out', async () => {
    const { cli, cwd, read, write } = workspace({ ...TEAM, 'outside/kept.txt': 'Mine' });
    mkdirSync(join(cwd, 'site/.well-known'), { recursive: true });
    symlinkSync('../../outside/kept.txt', join(cwd, 'site/.well-known/agent-capabilities.json'));
    expect((await cli('compile --out site')).code).toBe(0);

    symlinkSync('../../outside', join(cwd, 'site/files/link'));
    write({ 'site/.frontdesk-site': '/files/link/kept.txt\n' });
    expect((await cli('compile --out site')).stderr).toContain('site/files/link: it is a symlink that leads out');

    mkdirSync(join(cwd, 'other'));
    symlinkSync('../outside', join(cwd, 'other/act'));
    expect((await cli('compile --out other')).code).toBe(1);
    expect([readdirSync(join(cwd, 'outside')), read('outside/kept.txt')]).toEqual([['kept.txt'], 'Mine']);
  });

  it.each(['/files/../../library.yaml', '/index.html'])(
    'does not remove %s on the word of its record',
    async (path) => {
      const { cli, cwd } = workspace({ ...TEAM, 'site/index.html': '', 'site/.frontdesk-site': path });
      expect((await cli('compile --out site')).stderr).toContain('site/.frontdesk-site:1');
      expect(existsSync(join(cwd, 'site', path))).toBe(true);
    },
  );

  it('writes nothing when a file is broken, which does not stop the document from being printed', async () => {
    const { cli, cwd } = workspace({ ...TEAM, 'refund/SKILL.md': '---\nname: [\n---\n' });
    expect([(await cli('compile --out site')).code, existsSync(join(cwd, 'site'))]).toEqual([1, false]);
    expect((await cli('compile')).code).toBe(0);
  });
});
