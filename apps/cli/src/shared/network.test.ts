import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../test/support/cli.js';
import { dnsServer } from '../../../../test/support/dns-server.js';
import { startForwardProxy } from '../../../../test/support/forward-proxy.js';
import { checkConnection, checkDns } from '../check/doctor/network.js';
import { Site } from '../check/doctor/site.js';
import { exchange } from './hosts/fetch-document.js';
import { fetchVia, proxySettings } from './network.js';

const networkFor = (env: object) => ({ proxy: proxySettings({ env, cwd: '.' } as never), timeoutMs: 30_000 });

it("names a proxy's refusal, and never the password", async () => {
  const [registry, proxy] = [await recordingServer(() => ({})), await startForwardProxy({ login: 'ann:right' })];
  const { cli } = workspace({}, { FRONTDESK_URL: registry.url, ...proxy.env });
  expect(await cli('whoami', { env: { HTTP_PROXY: proxy.url.replace('right', 'wrong') } })).toMatchObject({
    code: 3,
    stderr: [
      `error: Cannot reach ${registry.url}: the proxy in HTTP_PROXY answered 407: it needs a valid user name and password.`,
      'Check that variable and the proxy, or add the host to NO_PROXY.\n',
    ].join('\n'),
  });
  expect(registry.requests).toEqual([]);
});

it('leaves loopback alone, and has the proxy use the address that --dns-server gave', async () => {
  const [host, proxy] = [await recordingServer(() => ({ mcpServers: { a: {} } })), await startForwardProxy()];
  const dns = await dnsServer('team.test. 60 IN A 127.0.0.1');
  const line = `discover http://team.test:${host.port}/list.json --dns-server ${dns.address} --json`;
  const { cli } = workspace({}, proxy.env);
  expect([(await cli(line, { env: { NO_PROXY: '' } })).code, proxy.asked]).toEqual([0, []]);
  expect((await cli(line)).code).toBe(0);
  expect(new Set(proxy.asked)).toEqual(new Set([`CONNECT 127.0.0.1:${host.port}`]));
});

it("does not take the proxy's address for the host's, which would let its links lead here", async () => {
  const [host, proxy] = [await recordingServer(() => ({})), await startForwardProxy()];
  const reply = await exchange({ url: new URL(`http://localhost:${host.port}`) }, networkFor(proxy.env));
  expect([reply.status, reply.address, proxy.asked.length]).toEqual([200, undefined, 1]);
});

it("lets doctor judge the proxy's way to a host that only the proxy can resolve", async () => {
  const [host, proxy] = [await recordingServer(() => ({})), await startForwardProxy()];
  const dns = { addresses: () => Promise.reject({ code: 'ENOTFOUND' }), lookupFor: () => undefined } as never;
  const site = new Site(`http://team.test:${host.port}`, { ...networkFor(proxy.env), dns });
  expect(await checkDns(site, false)).toMatchObject({ status: 'skipped', value: [] });
  expect(await checkConnection(site, [])).toMatchObject({ status: 'ok', seen: expect.stringContaining('HTTP_PROXY') });
  proxy.refuse = () => 403;
  const change = expect.stringContaining(`Have the proxy allow port ${host.port} of team.test`);
  expect(await checkConnection(site, [])).toMatchObject({ status: 'failed', change });
});

it('reads a compressed reply, and repeats only a GET when a kept connection breaks', async () => {
  const server = await recordingServer((response) => {
    if (server.requests.length % 2 === 0) response.destroy();
    else response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('hello'));
  });
  const send = fetchVia(undefined);
  const read = async (method: string) => (await send(server.url, { method })).text();
  expect([await read('GET'), await read('GET')]).toEqual(['hello', 'hello']);
  await expect(read('POST')).rejects.toMatchObject({ code: 'ECONNRESET' });
  expect(server.requests.map(({ method }) => method)).toEqual(['GET', 'GET', 'GET', 'POST']);
});

it('warns once of a proxy that it cannot use, and goes without', async () => {
  const registry = await recordingServer(() => ({
    id: 'anonymous',
    scopes: [],
    groups: [],
    credentials: [],
    rules: [],
  }));
  const { cli } = workspace({}, { FRONTDESK_URL: registry.url, HTTPS_PROXY: 'socks5://ann:secret@a.test' });
  const { code, stderr } = await cli('whoami --json');
  expect([code, registry.requests.length]).toEqual([0, 1]);
  expect(stderr).toMatch(/^warning: HTTPS_PROXY is ignored: (?!.*secret).*\n$/);
});
