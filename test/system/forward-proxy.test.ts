import { once } from 'node:events';
import { createSecureServer } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readProxySettings } from '#outbound';
import { createAuthority } from '../support/certificates.js';
import { workspace } from '../support/cli.js';
import { configured } from '../support/config.js';
import { ADMIN_TOKEN, DOCUMENT, startDesk } from '../support/desk.js';
import { startEmbeddingServer } from '../support/embedding-server.js';
import { startKubernetesApi } from '../support/kubernetes-api.js';
import { offering } from '../support/manifests.js';
import { eventually } from '../support/processes.js';
import { listing, proberWith, type Script, speaking, startScripted } from '../support/scripted-server.js';
import { PROXY_PASSWORD, startTinyproxy } from '../support/tinyproxy.js';

const authority = await createAuthority();
const [serverTls, client] = await Promise.all([
  authority.issue({ names: ['localhost', '127.0.0.1'] }),
  authority.issue({ names: ['spiffe://test/client'] }),
]);
const certificate = { cert_file: client.certFile, key_file: client.keyFile };
const MUTUAL = { ca: authority.cert, requestCert: true, rejectUnauthorized: true };
const CLIENT_FILES = {
  FRONTDESK_CA_FILE: authority.certFile,
  FRONTDESK_CERT_FILE: client.certFile,
  FRONTDESK_KEY_FILE: client.keyFile,
};

async function startSecure(script: Script, tls = {}) {
  const server = await startScripted(script, { tls: { ...serverTls, ...tls } });
  return { ...server, origin: `https://localhost:${server.port}` };
}

const answering = (body: () => object) => startSecure((_, response) => response.end(JSON.stringify(body())));

async function deskWith(env: Record<string, string>, config: object = {}) {
  const desk = await startDesk({ ...env, ...configured({ outbound: { ca_file: authority.certFile }, ...config }) });
  onTestFinished(() => desk.stop());
  return desk;
}

it("tunnels probes, live searches, webhooks and peers to the checked address, with the registry's certificate", async () => {
  const proxy = await startTinyproxy();
  const lists = { ...listing('find'), 'tools/call': () => ({ content: [{ type: 'text', text: 'A runbook' }] }) };
  const server = await startSecure(speaking('legacy', lists), MUTUAL);
  const hook = await answering(() => ({}));
  const peer = await answering(() => ({ org_id: 'pay', mcp_servers: {}, agents: [], prompts: [], ...offering('a') }));
  const credentials = [{ org_id: 'team', origin: server.origin, certificate, caller_scopes: ['catalog:read'] }];
  const outbound = { ca_file: authority.certFile, credentials };
  const desk = await deskWith({ ...proxy.env, FRONTDESK_PROBE_SECONDS: '10' }, { outbound });

  await desk.admin('POST', '/v1/webhooks', { json: { url: hook.origin } });
  await desk.publish('team', {
    visibility: 'public',
    mcp_servers: { s: { endpoint: server.origin, auth_required: ['mtls'], search: { tool: 'find', query_arg: 'q' } } },
  });
  const listed = async () => (await desk.document('team', { token: ADMIN_TOKEN })).json.mcp_servers.s;
  await eventually(async () => expect(await listed()).toMatchObject({ status: 'up', tools: [{ name: 'find' }] }));
  expect((await desk.admin('GET', '/v1/search?q=runbook&live=true')).text).toContain('A runbook');
  await eventually(() => expect(hook.requests).not.toEqual([]));
  await desk.admin('POST', '/v1/peers', { json: { name: 'pay', url: peer.origin + DOCUMENT } });
  expect((await desk.admin('POST', '/v1/peers/pay/sync')).json.peer.status).toBe('ok');

  expect(new Set(proxy.asked())).toEqual(new Set([server, hook, peer].map(({ port }) => `CONNECT 127.0.0.1:${port}`)));
  expect(desk.logs.join()).not.toMatch(new RegExp(`${PROXY_PASSWORD}|${btoa(`ann:${PROXY_PASSWORD}`)}`));
});

it('reaches what the operator named by its name, whatever the allow list says, and probes nothing else', async () => {
  vi.stubEnv('OTEL_BSP_SCHEDULE_DELAY', '50');
  vi.stubEnv('OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE', client.certFile);
  vi.stubEnv('OTEL_EXPORTER_OTLP_CLIENT_KEY', client.keyFile);
  const [proxy, embeddings] = [await startTinyproxy(), await startEmbeddingServer()];
  const { privateKey, publicKey } = await generateKeyPair('ES256');
  const keys = [await exportJWK(publicKey)];
  const issuer = await answering(() => ({ issuer: issuer.origin, jwks_uri: `${issuer.origin}/keys`, keys }));
  const collector = await startSecure((_, response) => response.end(), MUTUAL);
  const server = await startSecure(speaking('modern'));
  const env = { FRONTDESK_EGRESS_ALLOW: 'other.test', FRONTDESK_PROBE_SECONDS: '10' };
  const desk = await deskWith(
    { ...proxy.env, ...embeddings.env, ...env, OTEL_EXPORTER_OTLP_ENDPOINT: collector.origin },
    { issuers: [{ issuer: issuer.origin, audiences: 'frontdesk' }] },
  );

  const claims = new SignJWT({ iss: issuer.origin, sub: 'ann', aud: 'frontdesk' }).setExpirationTime('1h');
  const token = await claims.setProtectedHeader({ alg: 'ES256' }).sign(privateKey);
  expect((await desk.call('GET', '/v1/whoami', { token })).status).toBe(200);
  await desk.publish('team', { ...offering('refund'), mcp_servers: { s: { endpoint: server.origin } } });
  await eventually(async () => expect((await desk.document('team')).json.mcp_servers.s.status).toBe('blocked'));
  await eventually(() => expect([embeddings.asked('refund'), collector.requests.length]).not.toContain(0));

  const tunnels = [issuer, collector].map(({ port }) => `CONNECT localhost:${port}`);
  expect(new Set(proxy.asked())).toEqual(
    new Set([...tunnels, `POST ${embeddings.env.FRONTDESK_EMBEDDINGS}/embeddings`]),
  );
});

it('goes straight to the Kubernetes API', async () => {
  const [proxy, api] = [await startTinyproxy(), await startKubernetesApi()];
  onTestFinished(() => api.stop());
  for (const [name, value] of Object.entries(proxy.env)) vi.stubEnv(name, value);
  api.apply('pay/library', offering('refund'));
  const domains = [{ org_id: 'billing', namespaces: ['pay'] }];
  const desk = await deskWith({ ...proxy.env, ...api.env() }, { domains, configmaps: {} });
  await eventually(async () => expect((await desk.document('billing')).json.skills).toHaveLength(1));
  expect(proxy.asked()).toEqual([]);
});

it('tunnels a gRPC health check', async () => {
  const proxy = await startTinyproxy();
  const server = createSecureServer(serverTls, (_, response) => response.writeHead(200, { 'grpc-status': 12 }).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const probe = proberWith({ caFile: authority.certFile, proxy: readProxySettings(proxy.env) });
  expect([(await probe(`grpcs://${address}`)).status, proxy.asked()]).toEqual(['up', [`CONNECT ${address}`]]);
});

it.each(['https', 'http'])("names the proxy's refusals of %s", async (scheme) => {
  const [open, strict] = [await startTinyproxy(), await startTinyproxy(['other.test'])];
  const server = await startScripted(() => {});
  server.stop();
  const detailWith = async (env: Record<string, string>) =>
    (await proberWith({ proxy: readProxySettings(env) })(`${scheme}://127.0.0.1:${server.port}`)).detail;
  const variable = `${scheme.toUpperCase()}_PROXY`;
  expect(await detailWith({ ...open.env, [variable]: open.withoutPassword })).toContain(`${variable} answered 407`);
  expect(await detailWith(strict.env)).toContain(`${variable} answered 403`);
  expect(await detailWith(open.env)).toContain(`${variable} answered 500: it cannot reach the server`);
});

it("carries the command line's calls and its client certificate, and doctor says so", async () => {
  const proxy = await startTinyproxy();
  const tls = { cert_file: serverTls.certFile, key_file: serverTls.keyFile, client_ca_file: authority.certFile };
  const desk = await deskWith({}, { tls: { ...tls, client_auth: 'required' } });
  const lists = { ...listing('plan'), 'tools/call': () => ({ content: [{ type: 'text', text: 'Planned' }] }) };
  const server = await startSecure(speaking('modern', lists), MUTUAL);
  const { port } = new URL(desk.url);
  const files = {
    'library.yaml': `{ org_id: team, visibility: public, library: { mcp_servers: { s: { endpoint: "${server.origin}", tools: [{ name: plan }] } } } }`,
    'credentials.json': JSON.stringify({ [server.origin]: { ca_file: authority.certFile, certificate } }),
  };
  const registry = { FRONTDESK_URL: `https://localhost:${port}`, FRONTDESK_TOKEN: ADMIN_TOKEN };
  const env = { ...proxy.env, ...CLIENT_FILES, ...registry, FRONTDESK_CREDENTIALS_FILE: 'credentials.json' };
  const { cli } = workspace(files, env);

  const lines = ['domain create team', 'publish', 'discover team', 'call team/s/plan', 'export all.gz', 'doctor'];
  for (const line of [...lines, 'import all.gz --replace']) {
    const before = proxy.asked().length;
    const { code, stderr } = await cli(line);
    expect(code, stderr).toBe(0);
    expect(proxy.asked().slice(before), line).toContain(`CONNECT localhost:${port}`);
  }
  expect(proxy.asked()).toContain(`CONNECT 127.0.0.1:${server.port}`);

  const checksWith = async (more: Record<string, string>) =>
    Object.fromEntries(
      (await cli('doctor --json', { env: more })).json().checks.map((check: any) => [check.name, check]),
    );
  expect(await checksWith({})).toMatchObject({
    connection: { status: 'ok', seen: `The proxy in HTTPS_PROXY opens a tunnel to port ${port}.` },
    tls: { status: 'ok', seen: expect.stringContaining('lasts until') },
  });
  expect((await checksWith({ FRONTDESK_CA_FILE: '' })).tls.change).toContain('a proxy that inspects TLS');
  expect(await checksWith({ HTTPS_PROXY: proxy.withoutPassword })).toMatchObject({
    connection: { status: 'failed', seen: expect.stringContaining('HTTPS_PROXY answered 407') },
    tls: { status: 'skipped' },
  });
});
