import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import type { Context } from '../terminal/context.js';
import { registryToken } from './connection.js';

const KEPT = { '.frontdesk/admin-token': 'kept\n' };

it('prefers the flag, then the environment, then the kept admin token', async () => {
  const server = await recordingServer(() => ({ domains: [] }));
  const { cli } = workspace({ ...KEPT, 'data/admin-token': 'moved' }, { PORT: server.port });
  await cli('domain list --token flag', { env: { FRONTDESK_TOKEN: 'env' } });
  await cli('domain list', { env: { FRONTDESK_TOKEN: 'env\n' } });
  await cli('domain list', { env: { FRONTDESK_TOKEN: '', FRONTDESK_URL: '' } });
  await cli('domain list', { env: { FRONTDESK_DATA_DIR: 'data' } });
  await cli(`--url ${server.url} domain list`, { env: { FRONTDESK_URL: 'nonsense', FRONTDESK_DATA_DIR: 'none' } });
  const sent = server.requests.map(({ headers }) => headers.authorization);
  expect(sent).toEqual(['Bearer flag', 'Bearer env', 'Bearer kept', 'Bearer moved', undefined]);
});

it.each([
  ['http://localhost:8080', 'kept'],
  ['http://[::1]:8080', 'kept'],
  ['https://registry.example', undefined],
  ['http://127.0.0.1.example', undefined],
  ['http://localhost.example', undefined],
])('chooses for %s the token %s', async (url, token) => {
  const context = { io: { cwd: workspace(KEPT).cwd, env: {} }, globals: () => ({}) } as Context;
  expect(await registryToken(context, url)).toBe(token);
});

it('refuses a password in the URL and a malformed token without repeating them', async () => {
  const server = await recordingServer(() => ({ domains: [] }));
  const { cli } = workspace({}, { PORT: server.port });
  for (const flags of [
    ['--url', `http://me:hunter2@127.0.0.1:${server.port}`],
    ['--token', 'hunter2 x'],
  ]) {
    expect(await cli(['domain', 'list', ...flags])).toMatchObject({
      code: 2,
      stderr: expect.not.stringContaining('hunter2'),
    });
  }
});

it.each([
  ['0', 1, 2, 0],
  ['0', 9, 3, 1],
  ['45', 1, 1, 1],
])('with Retry-After %s and %i refusals, sends %i requests and exits with %i', async (wait, refusals, sent, code) => {
  const server = await recordingServer((response) =>
    server.requests.length > refusals ? { domains: [] } : response.writeHead(429, { 'retry-after': wait }).end(),
  );
  const result = await workspace().cli(`domain list --url ${server.url}`);
  expect([server.requests.length, result.code]).toEqual([sent, code]);
  expect(result.stderr).toContain(`again in ${wait} s.`);
});
