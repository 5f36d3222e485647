import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { HAS_GIT, recordingServer, workspace } from '../../../../test/support/cli.js';

const MANIFEST = { 'library.yaml': 'org_id: pay\n' };

async function setUp(files: Record<string, string> = MANIFEST) {
  const publication = { org_id: 'pay', revision: 1, digest: 'd', hosts: [], changes: [], stranded: [], warnings: [] };
  const server = await recordingServer(() => publication);
  const folder = workspace(files, { FRONTDESK_URL: server.url });
  async function publish(flags = '', env = {}) {
    const { code, stderr } = await folder.cli(`publish ${flags}`.trim(), { env });
    expect(code, stderr).toBe(0);
    const query = new URL(server.requests.at(-1)!.url, server.url).searchParams;
    return {
      stderr,
      commit: query.get('commit'),
      time: query.get('committed_at'),
      ancestors: query.getAll('ancestor'),
    };
  }
  return { ...folder, server, publish };
}

it('uploads no private entry, local path, comment or environment', async () => {
  const { publish, server } = await setUp({
    'library.yaml': `org_id: pay # SECRET
mcp_servers:
  charges: { endpoint: 'https://a.example', env: { KEY: SECRET } }
  SECRET: { visibility: private }
library:
  skills: [{ name: refund, source: /opt/SECRET/SKILL.md, requires: ['mcp:SECRET'] }]`,
  });
  expect((await publish()).stderr).toContain('3 entries: 0 public, 2 internal, 0 restricted, 1 private.');
  expect(server.requests[0]!.body).toContain('refund');
  expect(JSON.stringify(server.requests)).not.toContain('SECRET');
});

it.each(['publish', 'diff'])('%s does not guess an org id', async (command) => {
  const { cli, server } = await setUp({ 'library.yaml': 'library: { skills: [a] }' });
  expect(await cli(command)).toMatchObject({ code: 1, stderr: expect.stringContaining('--org-id') });
  expect(server.requests).toEqual([]);
});

it('needs neither a repository nor git', async () => {
  const { publish } = await setUp();
  expect(await publish()).toMatchObject({ commit: null, time: null });
  expect(await publish('', { PATH: '/nowhere' })).toMatchObject({ commit: null });
  const given = await publish('--commit build-7 --committed-at 2024-01-01T02:00:00+02:00');
  expect(given).toMatchObject({ commit: 'build-7', time: '2024-01-01T00:00:00.000Z' });
});

describe.skipIf(!HAS_GIT)('in a git repository', () => {
  it('sends the commit, its time and 30 ancestors, newest first', async () => {
    const { git, commit, publish } = await setUp();
    git(['init']);
    const older = Array.from({ length: 32 }, () => commit({})).toReversed();
    const head = commit({}, '2024-05-06T07:08:09Z');
    expect(await publish()).toMatchObject({
      commit: head,
      time: '2024-05-06T07:08:09.000Z',
      ancestors: older.slice(0, 30),
    });
    expect(await publish(`--commit ${older[30]!.slice(0, 10)}`)).toMatchObject({
      commit: older[30],
      ancestors: [older[31]],
    });
  });

  it("uses the file's own repository, and finds the parent in a shallow clone", async () => {
    const { cwd, git, commit, publish } = await setUp();
    git(['init']);
    const [, parent, head] = [commit({}), commit({}), commit({})];
    git(['clone', '--depth=1', pathToFileURL(cwd).href, '$(shallow)']);
    const sent = await publish('$(shallow)/library.yaml', { GIT_DIR: join(cwd, '.git') });
    expect(sent).toMatchObject({ commit: head, ancestors: [parent] });
  });

  it.each([
    ['library.yaml', 'uncommitted changes'],
    ['new.yaml', 'does not track'],
    ['ignored/library.yaml', 'does not track'],
  ])('records no commit for an edited %s', async (file, reason) => {
    const { git, commit, write, publish } = await setUp();
    git(['init']);
    commit({ '.gitignore': 'ignored/' });
    write({ [file]: 'org_id: pay\ndescription: edited' });
    expect(await publish(file)).toMatchObject({ commit: null, stderr: expect.stringContaining(reason) });
  });
});
