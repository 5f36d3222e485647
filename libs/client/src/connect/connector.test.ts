import type { ServerResponse } from 'node:http';
import { inspect } from 'node:util';
import { ClientCredentialsProvider } from '@modelcontextprotocol/client';
import { expect, it } from 'vitest';
import { type Script, speaking, startScripted } from '../../../../test/support/scripted-server.js';
import { isLocal } from '../addresses.js';
import { Frontdesk, type ServerCredentials } from '../library.js';

const REGISTRY_TOKEN = 'registry-secret';

async function serve(script: Script, own: ServerCredentials = {}, timeoutMs?: number) {
  const server = await startScripted(script);
  const credentials = { [server.origin]: own };
  const client = new Frontdesk({ url: server.origin, token: async () => REGISTRY_TOKEN, credentials, timeoutMs });
  const target = { endpoint: server.url, auth_required: ['oauth2'] };
  return { ...server, client, connect: (signal?: AbortSignal) => client.connect(target, { signal }) };
}

const status =
  (code: number, headers = {}): Script =>
  (_, response) =>
    response.writeHead(code, headers).end();

it.each([
  [undefined, 'not_callable'],
  [{ kind: 'prompt', id: 'prompt:pay/tone' }, 'not_callable'],
  [{ auth_required: [] }, 'no_endpoint'],
  [{ endpoint: 'grpc://logs.test:50051' }, 'unsupported_endpoint'],
])('refuses %j with %s', async (target, code) => {
  await expect(new Frontdesk().connect(target)).rejects.toMatchObject({ name: 'ConnectError', code });
});

it('dials this machine only where the caller allows it', async () => {
  const { url, requests } = await startScripted(speaking('modern'));
  await expect(new Frontdesk().connect({ endpoint: url })).rejects.toMatchObject({ code: 'local_endpoint' });
  expect(requests).toEqual([]);
  const hosts = ['0x7f.1', 'a.localhost.', '0', '[::1]', '[::ffff:127.0.0.1]', '[fe80::1]', '10.0.0.1', '127.a.test'];
  expect(hosts.filter((host) => !isLocal(new URL(`http://${host}`)))).toEqual(['10.0.0.1', '127.a.test']);
});

it.each([
  [status(401), {}, 'credentials_needed', 'declares "oauth2"'],
  [status(403), { token: 'own' }, 'credentials_refused', 'HTTP 403'],
  [status(404), {}, 'protocol_error', '404'],
  [status(200, { 'content-type': 'text/html' }), {}, 'protocol_error', 'text/html'],
  [status(502), {}, 'unreachable', '502'],
])('explains a failure (%#)', async (script, own, code, words) => {
  const { connect } = await serve(script, own);
  await expect(connect()).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});

it.each<ServerCredentials>([
  { token: REGISTRY_TOKEN },
  { headers: { 'x-key': REGISTRY_TOKEN } },
  { authProvider: { token: async () => REGISTRY_TOKEN } },
  { token: `${REGISTRY_TOKEN}\nx` },
])("neither sends nor prints the registry's token (%#)", async (own) => {
  const { connect, requests, client } = await serve(speaking('modern'), own);
  const error = await connect().catch((thrown) => thrown);
  expect([error.code, requests]).toEqual(['bad_credentials', []]);
  expect(inspect([error, client], { depth: 9 })).not.toContain(REGISTRY_TOKEN);
});

it('follows no redirect to another origin', async () => {
  const other = await startScripted(speaking('modern'));
  const { connect } = await serve(status(307, { location: other.url }), { headers: { 'x-key': 'own' } });
  await expect(connect()).rejects.toMatchObject({ code: 'protocol_error' });
  expect(other.requests).toEqual([]);
});

it("gets a token with the SDK's provider, and shows the issuer none of the server's headers", async () => {
  const json = (response: ServerResponse, body: object) =>
    response.setHeader('content-type', 'application/json').end(JSON.stringify(body));
  const issuer = await startScripted(({ verb }, response) => {
    const { origin } = issuer;
    const metadata = {
      issuer: origin,
      authorization_endpoint: origin,
      token_endpoint: origin,
      response_types_supported: [],
    };
    json(response, verb === 'POST' ? { access_token: 'issued', token_type: 'Bearer' } : metadata);
  });
  const authProvider = new ClientCredentialsProvider({
    clientId: 'agent',
    clientSecret: 's',
    expectedIssuer: issuer.origin,
  });
  const server = await serve(
    (seen, response) => {
      if (seen.url.includes('.well-known'))
        return json(response, { resource: server.url, authorization_servers: [issuer.origin] });
      return (seen.headers.authorization === 'Bearer issued' ? speaking('modern') : status(401))(seen, response);
    },
    { authProvider, headers: { 'x-key': 'own' } },
  );
  await (await server.connect()).close();
  expect(server.requests.at(-1)!.headers['x-key']).toBe('own');
  expect(issuer.requests.filter(({ headers }) => headers['x-key'])).toEqual([]);
});

it('falls back to HTTP+SSE, asking for the token before each request', async () => {
  let stream: ServerResponse;
  let asked = 0;
  const { connect, requests } = await serve(
    ({ verb, url, rpc }, response) => {
      if (verb === 'GET') {
        stream = response.writeHead(200, { 'content-type': 'text/event-stream' });
        return stream.write('event: endpoint\ndata: /messages\n\n');
      }
      response.writeHead(url === '/messages' ? 202 : 405).end();
      if (url !== '/messages' || rpc.id === undefined) return;
      const result = { protocolVersion: '2024-11-05', capabilities: {}, serverInfo: { name: 'old', version: '1' } };
      stream.write(`data: ${JSON.stringify({ jsonrpc: '2.0', id: rpc.id, result })}\n\n`);
    },
    { token: async () => `t${asked++}` },
  );
  const mcp = await connect();
  expect(mcp.getServerVersion()?.name).toBe('old');
  await mcp.close();
  expect(requests.map(({ headers }) => headers.authorization)).toEqual(requests.map((_, index) => `Bearer t${index}`));
});

it('gives up on a silent server at the deadline or on an abort, and hangs up', async () => {
  await expect((await serve(() => {}, {}, 50)).connect()).rejects.toThrow('no answer came in time');
  const leaving = new AbortController();
  const { connect, requests } = await serve(() => leaving.abort('left'));
  await expect(connect(leaving.signal)).rejects.toBe('left');
  await expect.poll(() => requests[0]!.socket.destroyed, { timeout: 10_000 }).toBe(true);
});
