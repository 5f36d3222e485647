import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import { planLookups } from '../../shared/hosts/lookups.js';
import type { Context } from '../../shared/terminal/context.js';

const PATH = '/.well-known/agent-capabilities.json';
const KEPT = { '.frontdesk/admin-token': 'kept' };

// Only planned, so no host is dialled.
it.each([
  ['api.example', `https://api.example${PATH}`],
  ['API.example:80', `https://api.example:80${PATH}`],
  ['localhost:9000', `http://localhost:9000${PATH}`],
  ['[::1]:9000', `http://[::1]:9000${PATH}`],
  ['http://api.example/', `http://api.example${PATH}`],
  ['https://desk.example/domains/pay', `https://desk.example/domains/pay${PATH}`],
  [`https://api.example${PATH}`, `https://api.example${PATH}`],
  ['pay', `http://127.0.0.1:8080/domains/pay${PATH}`],
])('with no registry named, asks for %s at %s', async (target, url) => {
  const context = { io: { cwd: workspace().cwd, env: {} }, globals: () => ({}) } as Context;
  expect((await planLookups(context, target, {}))[0]!.url.href).toBe(url);
});

it("gives a host --token, and never the registry's token", async () => {
  const registry = await recordingServer(() => ({ org_id: 'registry' }));
  const host = await recordingServer(() => ({ org_id: 'pay' }));
  const { cli } = workspace(KEPT, { PORT: registry.port });
  await cli(`discover ${host.url}`);
  await cli(`discover ${host.url} --direct`, { env: { FRONTDESK_URL: registry.url, FRONTDESK_TOKEN: 'env' } });
  await cli(`discover 127.0.0.1:${host.port} --token mine`);
  expect(host.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined, 'Bearer mine']);
  expect(registry.requests).toEqual([]);
});

it('asks a local registry with the Host header, then by path', async () => {
  const registry = await recordingServer((response, { url }) =>
    url === PATH ? response.writeHead(404).end() : { org_id: 'pay.test' },
  );
  const result = await workspace(KEPT, { PORT: registry.port }).cli('discover pay.test --json');
  expect(result.json()).toEqual({ org_id: 'pay.test' });
  expect(registry.requests).toMatchObject([
    { url: PATH, headers: { host: 'pay.test', authorization: 'Bearer kept' } },
    { url: `/domains/pay.test${PATH}`, headers: { host: `127.0.0.1:${registry.port}` } },
  ]);
});

it('reports a redirect and does not follow it', async () => {
  const elsewhere = await recordingServer(() => ({ org_id: 'pay' }));
  const host = await recordingServer((response) => response.writeHead(302, { location: elsewhere.url }).end());
  const result = await workspace().cli(`discover ${host.url} --token mine`);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(`redirects to ${elsewhere.url}`) });
  expect(elsewhere.requests).toEqual([]);
});

it('prints an odd document safely', async () => {
  const document = {
    org_id: 'pay\u001B[2J',
    mcp_servers: { a: null, b: { tools: 7 } },
    skills: ['bare', null],
    agents: 3,
  };
  const result = await workspace().cli(`discover ${(await recordingServer(() => document)).url}`);
  expect(result.code).toBe(0);
  expect(result.stdout).toContain(String.raw`pay\u001b[2J`);
  expect(result.stdout).toContain('skills:\n  bare');
});

it('refuses a reply past the size limit', async () => {
  const host = await recordingServer(() => ({ org_id: 'x'.repeat(9 * 2 ** 20) }));
  expect(await workspace().cli(`discover ${host.url}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('8 MiB'),
  });
});

it('gives up on a reply that never ends', async () => {
  const host = await recordingServer((response) => void response.write('{'));
  const result = await workspace().cli(`discover ${host.url} --timeout 1`);
  expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining('in time') });
});
