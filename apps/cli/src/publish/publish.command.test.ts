import { rmSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { digestOf } from '#manifest';
import { HAS_GIT, recordingServer, workspace } from '../../../../test/support/cli.js';

const MANIFEST = { 'library.yaml': 'org_id: pay\n' };
const DOCS = { 'library.yaml': 'org_id: pay\ndocs: [{ name: d, path: docs }]', 'docs/a.md': '# A', 'docs/b.md': '# B' };
const PUBLICATION = { org_id: 'pay', revision: 1, digest: 'd', hosts: [], changes: [], stranded: [], warnings: [] };

async function setUp(files: Record<string, string> = MANIFEST) {
  const server = await recordingServer((_, { method, body }) => (method === 'POST' ? JSON.parse(body) : PUBLICATION));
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

describe('with files', () => {
  const digests = [DOCS['docs/a.md'], DOCS['docs/b.md']].map((text) => digestOf(Buffer.from(text)));
  const refuse = (response: ServerResponse, status: number, code: string) =>
    response.writeHead(status).end(JSON.stringify({ code, detail: 'Refused.' }));

  it('sends all of them if the registry has dropped one meanwhile, but tries only once more', async () => {
    const server = await recordingServer((response, { method }) =>
      method === 'POST' ? { digests: digests.slice(1) } : refuse(response, 409, 'files_missing'),
    );
    expect((await workspace(DOCS, { FRONTDESK_URL: server.url }).cli('publish')).code).toBe(1);
    expect(server.requests.slice(1).map(({ body }) => JSON.parse(body).blobs.length)).toEqual([1, 2]);
  });

  it('publishes without them to a registry that cannot store them', async () => {
    const server = await recordingServer((response, { method }) =>
      method === 'POST' ? refuse(response, 404, 'not_found') : PUBLICATION,
    );
    const { json, stderr } = await workspace(DOCS, { FRONTDESK_URL: server.url }).cli('publish --json');
    expect([json().files, stderr]).toEqual([{ total: 0, uploaded: 0 }, expect.stringContaining('too old')]);
    expect(JSON.parse(server.requests[1]!.body).bundle).toBe(1);
  });

  it('looks at none with --no-files', async () => {
    const { publish, server } = await setUp({ 'library.yaml': DOCS['library.yaml'] });
    await publish('--no-files');
    expect(server.requests.map(({ body }) => JSON.parse(body).bundle)).toEqual([1]);
  });
});

describe.skipIf(!HAS_GIT)('in a git repository', () => {
  it.each([
    ['docs/a.md', '# Edited', false],
    ['docs/new.md', '# New', false],
    ['docs/b.md', undefined, false],
    ['docs/notes.txt', 'Not bundled', true],
  ])('after a change to %s, to %j, records the commit: %s', async (file, text, isRecorded) => {
    const { cwd, git, commit, write, publish } = await setUp(DOCS);
    git(['init']);
    const head = commit({});
    if (text) write({ [file]: text });
    else rmSync(join(cwd, file));
    const sent = await publish();
    expect(sent.commit).toBe(isRecorded ? head : null);
    expect(sent.stderr.includes(`${file} has uncommitted changes`)).toBe(!isRecorded);
  });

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
