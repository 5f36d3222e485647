import { expect, it } from 'vitest';
import { createAuthority } from '../../../../test/support/certificates.js';
import { startForwardProxy } from '../../../../test/support/forward-proxy.js';
import { eventually } from '../../../../test/support/processes.js';
import { proberWith, speaking, startScripted } from '../../../../test/support/scripted-server.js';
import { Dialler } from '../dial/dialler.js';
import { probeServer } from '../probe/probe-server.js';
import { readProxySettings } from './proxy-settings.js';

const authority = await createAuthority();
const tls = await authority.issue({ names: ['team.test', '127.0.0.1'] });
const loopback = async () => ['127.0.0.1'];
const optionsFor = (env: Record<string, string>) => ({ caFile: authority.certFile, proxy: readProxySettings(env) });

it('asks for the checked address, checks the name, and keeps each credential to its own receiver', async () => {
  const server = await startScripted(speaking('legacy'), { tls: { ...tls, ca: authority.cert, requestCert: true } });
  const proxy = await startForwardProxy({ login: 'ann:p@ss' });
  const origin = `https://team.test:${server.port}`;
  const credentials = [{ org_id: 'team', origin, certificate: { cert_file: tls.certFile, key_file: tls.keyFile } }];
  const probe = proberWith({ ...optionsFor(proxy.env), credentials }, loopback);

  expect(await probe(origin)).toMatchObject({ status: 'up', offer: { tools: [{ name: 'plan' }] } });
  // One tunnel without the certificate, and one with it.
  expect(proxy.asked).toEqual(Array(2).fill(`CONNECT 127.0.0.1:${server.port}`));
  expect(server.requests[0]!.headers.host).toBe(`team.test:${server.port}`);
  expect(server.requests.filter(({ headers }) => headers['proxy-authorization'])).toEqual([]);
  expect((await probe(`https://other.test:${server.port}`)).reason).toBe('bad_certificate');
});

it('never asks the proxy once a name leads to a refused address', async () => {
  const [server, proxy] = [await startScripted(speaking('modern')), await startForwardProxy()];
  const answers = ['127.0.0.1', '127.0.0.2'];
  const options = { ...optionsFor(proxy.env), allowLoopback: false, allow: ['127.0.0.1'] };
  const probe = proberWith(options, async () => [answers.shift()!]);
  expect((await probe(`http://team.test:${server.port}`)).status).toBe('up');
  expect(await probe(`http://team.test:${server.port}`)).toMatchObject({ status: 'blocked', reason: 'loopback' });
  expect(proxy.asked).toEqual([`CONNECT 127.0.0.1:${server.port}`]);
});

it('forwards plain HTTP where the proxy may have the name, also to a proxy that speaks TLS', async () => {
  const [server, proxy] = [await startScripted((_, reply) => reply.end('hello')), await startForwardProxy({ tls })];
  const settings = readProxySettings({ ...proxy.env, FRONTDESK_PROXY_RESOLVES: 'team.test' })!;
  const url = `http://team.test:${server.port}/a?b`;
  const get = (caFile?: string) =>
    new Dialler({ allowLoopback: false, proxy: { ...settings, caFile } }, async () => []).get(url, {
      deadlineMs: 30_000,
    });
  await expect(get()).rejects.toThrow('The proxy in HTTP_PROXY cannot be reached (UNABLE_TO_VERIFY_LEAF_SIGNATURE).');
  expect(String((await get(authority.certFile)).body)).toBe('hello');
  expect(proxy.asked).toEqual([`GET ${url}`]);
});

it.each([
  ['https', 407, 'HTTPS_PROXY answered 407: it needs a valid user name and password'],
  ['grpcs', 403, 'HTTPS_PROXY answered 403: it does not allow this destination'],
  ['http', 403, 'HTTP_PROXY answered 403: it does not allow this destination'],
  ['https', 502, 'HTTPS_PROXY answered 502: it cannot reach the server'],
] as const)("does not take the proxy's answer to %s, %s, for the server's", async (scheme, answer, detail) => {
  const [server, proxy] = [await startScripted(() => {}), await startForwardProxy()];
  proxy.refuse = () => answer;
  const result = await proberWith(optionsFor(proxy.env))(`${scheme}://127.0.0.1:${server.port}`);
  expect(result).toEqual({ status: 'down', reason: 'proxy_error', detail: `The proxy in ${detail}.` });
  await eventually(() => expect(proxy.sockets.filter((socket) => !socket.destroyed)).toEqual([]));
});

it('gives up on a proxy that says nothing, and closes its connection', async () => {
  const [server, proxy] = [await startScripted(() => {}), await startForwardProxy()];
  const stop = new AbortController();
  proxy.refuse = () => (stop.abort(new DOMException('Late', 'TimeoutError')), 'silence');
  const dialler = new Dialler({ allowLoopback: true, proxy: readProxySettings(proxy.env) });
  const reading = dialler.get(`https://127.0.0.1:${server.port}`, { deadlineMs: 30_000, signal: stop.signal });
  await expect(reading).rejects.toThrow('The proxy in HTTPS_PROXY opened no tunnel in time.');
  expect(
    (
      await probeServer(dialler, {
        orgId: 'team',
        endpoint: `grpc://127.0.0.1:${server.port}`,
        fallbacks: [],
        deadlineMs: 100,
      })
    ).detail,
  ).toMatch(/HTTP_PROXY .* in time/);
  await eventually(() => expect(proxy.sockets.filter((socket) => !socket.destroyed)).toEqual([]));
});

it('tries the next address when the proxy cannot reach one, and never goes around a proxy that is down', async () => {
  const [server, proxy] = [await startScripted(speaking('modern'), { tls }), await startForwardProxy()];
  proxy.refuse = (target) => (target.startsWith('[::1]') ? 503 : undefined);
  const probe = proberWith(optionsFor(proxy.env), async () => ['::1', '127.0.0.1']);
  expect((await probe(`https://team.test:${server.port}`)).status).toBe('up');
  proxy.stop();
  expect((await probe(server.url)).detail).toBe('The proxy in HTTPS_PROXY cannot be reached (ECONNREFUSED).');
});

it("reuses a tunnel to an admin's address, whatever the allow list says", async () => {
  const [server, proxy] = [await startScripted((_, reply) => reply.end('12345'), { tls }), await startForwardProxy()];
  const { admin } = new Dialler({ ...optionsFor(proxy.env), allowLoopback: false, allow: ['a.test'] }, async () => []);
  const read = async (maxBytes: number) =>
    String(await (await admin.send(`https://team.test:${server.port}`, { method: 'GET', maxBytes })).bytes());
  expect(await read(5)).toBe('12345');
  await expect(read(4)).rejects.toMatchObject({ reason: 'reply_too_large' });
  expect(proxy.asked).toEqual([`CONNECT team.test:${server.port}`]);
});
