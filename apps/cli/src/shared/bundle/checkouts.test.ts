import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bundling, skill } from '../../../../../test/support/bundle.js';
import { HAS_GIT } from '../../../../../test/support/cli.js';

/** One repository behind `git http-backend` on loopback, whatever path is asked for. `login` is demanded if given. */
async function setUp(login?: string) {
  const origin = await bundling('', { 'a/SKILL.md': skill('a'), 'a/.env': '', 'docs/a.md': '# A' });
  origin.git(['init', '-b', 'main']);
  const first = origin.commit({ '.gitattributes': '* filter=mark', 'docs/own/SKILL.md': skill('own') });
  origin.git(['tag', '-a', 'v1', '-m', 'v1']);
  origin.commit({ 'a/more.md': '', 'broken.md': '---\nname: [\n---\n' });
  origin.git(['branch', 'release/2']);

  const seen = { fetches: 0, logins: new Set<string>() };
  const server = createServer(async (request, response) => {
    const given = atob(request.headers.authorization?.slice('Basic '.length) ?? '');
    if (given) seen.logins.add(given);
    if (login && given !== login) return void response.writeHead(401, { 'www-authenticate': 'Basic' }).end();
    const [path = '', query = ''] = request.url!.split('?');
    const input = await buffer(request);
    if (input.includes('deepen 1') && input.includes('done')) seen.fetches++;
    const env = {
      ...origin.env,
      GIT_HTTP_EXPORT_ALL: '1',
      PATH_TRANSLATED: join(origin.cwd, '.git', /(?:info\/refs|git-upload-pack)$/.exec(path)![0]),
      REQUEST_METHOD: request.method,
      QUERY_STRING: query,
      CONTENT_TYPE: request.headers['content-type'],
      GIT_PROTOCOL: request.headers['git-protocol'] as string,
    };
    const reply = execFileSync('git', ['http-backend'], { env, input });
    response.setHeader('content-type', /^Content-Type: (.*)/m.exec(reply.toString())![1]!);
    response.end(reply.subarray(reply.indexOf('\r\n\r\n') + 4));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  async function publish(yaml: string, { flags = '--fetch-sources', config = '', env = {} } = {}) {
    const rewrite = `[url "${url}/"]\ninsteadOf = https://git.example/\ninsteadOf = git@git.example:\n`;
    const team = await bundling(yaml, { '../.gitconfig': rewrite + config });
    return team.publish(flags, { env: { HOME: join(team.cwd, '..'), ...env } });
  }
  return { origin, first, url, seen, publish };
}

const KIT = 'https://git.example/acme/kit';

describe.skipIf(!HAS_GIT)('--fetch-sources', () => {
  it('fetches each ref once, and gathers from it by the same rules', async () => {
    const { origin, first, seen, publish } = await setUp();
    const yaml = `skills:
- { name: branch, source: '${KIT}/-/blob/release/2/a/SKILL.md' }
- { name: tag, source: 'git@git.example:acme/kit.git//a#v1' }
- { name: commit, source: '${KIT}/tree/${first}/a' }
- { name: own, source: '${KIT}/blob/main/docs/own/SKILL.md', visibility: private }
docs: [{ name: d, url: '${KIT}/tree/release/2/docs' }]`;
    expect(await publish(yaml, { flags: '' })).toMatchObject({ code: 0, faults: [], paths: {} });
    expect(seen.fetches).toBe(0);

    const mark = join(origin.cwd, 'mark');
    origin.write({ 'hooks/post-checkout': `#!/bin/sh\ntouch ${mark}` });
    chmodSync(join(origin.cwd, 'hooks/post-checkout'), 0o755);
    const config = `[core]\nhooksPath = ${origin.cwd}/hooks\n[filter "mark"]\nsmudge = touch ${mark}\n`;
    const { paths, stderr } = await publish(yaml, { config });
    expect(paths, stderr).toEqual({
      'skill:branch': ['SKILL.md', 'more.md'],
      'skill:tag': ['SKILL.md'],
      'skill:commit': ['SKILL.md'],
      'doc:d': ['a.md'],
    });
    expect([seen.fetches, existsSync(mark)]).toEqual([3, false]);
  });

  it('reports what is wrong at the source', async () => {
    const { origin, publish } = await setUp();
    const sources = ['blob/nope/a.md', 'blob/main/gone.md', 'blob/main/..%2Fx.md', 'blob/main/broken.md'];
    const lines = sources.map((source, at) => `- { name: p${at}, source: '${KIT}/${source}' }`);
    const local = "- { name: local, source: 'https://git.example/on/disk/blob/main/docs/a.md' }";
    const config = `[protocol]\nallow = always\n[url "file://${origin.cwd}"]\ninsteadOf = https://git.example/on/disk.git`;
    const { code, faults } = await publish(['prompts:', ...lines, local].join('\n'), { config });
    expect(code).toBe(1);
    expect(faults.map(({ line, message }) => `${line} ${message}`)).toEqual([
      '4 Cannot fetch git.example/acme/kit: it has no branch or tag "nope".',
      expect.stringMatching(/^5 gone\.md does not exist/),
      '6 ../x.md leads out of the repository.',
      expect.stringMatching(/^8 .*'file' not allowed/),
      expect.stringMatching(/^7 In the fetched broken\.md:\d/),
    ]);
  });

  it.each([
    ['GITHUB_SERVER_URL', 'GITHUB_TOKEN', 'x-access-token'],
    ['CI_SERVER_URL', 'CI_JOB_TOKEN', 'gitlab-ci-token'],
  ])("offers the job's token only to %s, and lets no helper store it", async (server, token, user) => {
    const { origin, url, seen, publish } = await setUp(`${user}:SECRET`);
    const at = (host: string) => `prompts: [{ name: p, source: '${host}/acme/kit/blob/main/docs/a.md' }]`;
    // The job's server is another one, whose address is rewritten to this one.
    const elsewhere = { [server]: 'https://git.example', [token]: 'SECRET' };
    for (const host of [url, 'https://git.example']) {
      expect((await publish(at(host), { env: elsewhere })).codes).toEqual(['fetch_failed']);
    }
    expect(seen.logins.size).toBe(0);

    const store = join(origin.cwd, 'store');
    const config = `[credential]\nhelper = store --file ${store}`;
    const { paths, stdout, stderr } = await publish(at(url), { config, env: { [server]: url, [token]: 'SECRET' } });
    expect([paths, existsSync(store)]).toEqual([{ 'prompt:p': ['a.md'] }, false]);
    expect(stdout + stderr).not.toContain('SECRET');
  });
});
