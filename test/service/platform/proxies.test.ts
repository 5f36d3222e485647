import { X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { type Authority, createAuthority, type Issued, pemFile } from '../../support/certificates.js';
import { configured } from '../../support/config.js';
import { type Desk, deskForTest, DOCUMENT } from '../../support/desk.js';
import type { SendOptions } from '../../support/http.js';
import { NETWORKING, offering } from '../../support/manifests.js';
import { eventually } from '../../support/processes.js';

const APPSEC = 'spiffe://corp/ns/appsec/sa/scanner';
const authority = await createAuthority();
const intermediate = await authority.intermediate();
const appsec = await authority.issue({ names: [APPSEC] });
const indirect = await intermediate.issue({ names: [APPSEC] });
const stranger = await authority.issue({ names: ['stranger.corp'] });
const expired = await authority.issue({ names: [APPSEC], expired: true });
const foreign = await (await createAuthority()).issue({ names: [APPSEC] });

const LISTED = ['127.0.0.0/8'];
const UNLISTED = ['192.0.2.0/24'];
const grants = [{ san: 'spiffe://corp/ns/appsec/*', groups: ['appsec'] }];

type Chain = [Issued, ...Authority[]];
const escaped = (chain: { cert: string }[]) => encodeURIComponent(chain.map(({ cert }) => cert).join(''));
const base64 = ({ cert }: { cert: string }) => new X509Certificate(cert).raw.toString('base64');
const hashOf = ({ thumbprint }: Issued) => Buffer.from(thumbprint, 'base64url').toString('hex');
const albEscaped = (chain: Chain) => escaped(chain).replaceAll(/%2B|%3D|%2F/g, decodeURIComponent);

const HEADERS = {
  envoy: (chain: Chain) => ({
    'x-forwarded-client-cert': `Hash=${hashOf(chain[0])};Cert="${escaped([chain[0]])}";Chain="${escaped(chain)}"`,
  }),
  nginx: (chain: Chain) => ({ 'ssl-client-cert': escaped(chain), 'ssl-client-verify': 'SUCCESS' }),
  traefik: (chain: Chain) => ({ 'x-forwarded-tls-client-cert': chain.map(base64).join(',') }),
  alb: (chain: Chain) => ({ 'x-amzn-mtls-clientcert-leaf': albEscaped(chain) }),
  'alb-passthrough': (chain: Chain) => ({ 'x-amzn-mtls-clientcert': albEscaped(chain) }),
  rfc9440: ([leaf, ...rest]: Chain) => ({
    'client-cert': `:${base64(leaf)}:`,
    'client-cert-chain': rest.map((issuer) => `:${base64(issuer)}:`).join(', '),
  }),
};

function startBehind(proxies: object, more: object = {}, defaults?: SendOptions) {
  return deskForTest(configured({ proxies: { addresses: LISTED, ...proxies }, grants, ...more }), defaults);
}

/** The caller's id, or why it was refused. */
async function whoIs(desk: Desk, headers: Record<string, string>, more?: SendOptions) {
  const { status, json } = await desk.call('GET', '/v1/whoami', { headers, ...more });
  return status === 200 ? json.id : `${status} ${json.detail}`;
}

describe.each(Object.entries(HEADERS))('the %s format', (format, headersOf) => {
  const certificate = { format, ca_file: authority.certFile };
  const header = Object.keys(headersOf([appsec]))[0]!;
  const valueOf = (client: Issued) => Object.values(headersOf([client]))[0];

  it('identifies good certificates and refuses bad ones', async () => {
    const desk = await startBehind({ certificate });
    await desk.publish('networking-core', NETWORKING);
    for (const client of [appsec, undefined, stranger, appsec, undefined, stranger]) {
      const { json, headers } = await desk.document('networking-core', { headers: client && headersOf([client]) });
      expect('logs' in json.mcp_servers).toBe(client === appsec);
      expect(headers.vary).toContain(header);
    }
    expect(await whoIs(desk, headersOf([indirect, intermediate]))).toBe(`cert:${APPSEC}`);
    expect(await whoIs(desk, headersOf([indirect]))).toMatch(/^401 .*trusted CA/);
    expect(await whoIs(desk, headersOf([foreign]))).toMatch(/^401 .*trusted CA/);
    expect(await whoIs(desk, headersOf([expired]))).toMatch(/^401 .*expired/);
    for (const value of ['nonsense', '%', `${valueOf(appsec)}, ${valueOf(stranger)}`])
      expect(await whoIs(desk, { ...headersOf([appsec]), [header]: value })).not.toContain(APPSEC);
    expect(await whoIs(desk, { ...headersOf([appsec]), [header]: 'nonsense' })).toMatch(/^401/);
  });

  it('is refused from a peer that is not listed', async () => {
    const desk = await startBehind({ addresses: UNLISTED, certificate });
    await desk.publish('billing', offering('refunds'));
    expect((await desk.document('billing')).status).toBe(200);
    expect((await desk.document('billing', { headers: headersOf([appsec]) })).status).toBe(401);
    await eventually(() => expect(desk.logs.join('')).toContain(`${header} header came from 127.0.0.1, which is not`));
    expect(desk.logs.join('')).not.toContain(base64(appsec).slice(0, 20));
  });
});

it('believes nginx only when it says SUCCESS, and no other format at all', async () => {
  const desk = await startBehind({ certificate: { format: 'nginx' } });
  const anonymous = await whoIs(desk, {});
  const headers = HEADERS.nginx([appsec]);
  expect(await whoIs(desk, headers)).toBe(`cert:${APPSEC}`);
  for (const outcome of ['NONE', 'FAILED:self-signed certificate', 'SUCCESS, NONE', ''])
    expect(await whoIs(desk, { ...headers, 'ssl-client-verify': outcome })).toMatch(/^401/);
  expect(await whoIs(desk, { 'ssl-client-verify': 'SUCCESS' })).toMatch(/^401 .*not passed on/);
  expect(await whoIs(desk, { 'ssl-client-verify': 'NONE' })).toBe(anonymous);
  expect(await whoIs(desk, HEADERS.envoy([appsec]))).toBe(anonymous);
});

it("takes Istio's word when it forwards names alone, unless there is a CA to verify against", async () => {
  const gateways = ['spiffe://corp/gateway'];
  const headers = {
    'x-forwarded-client-cert': `Hash=${hashOf(appsec)};URI=${APPSEC},Hash=${hashOf(stranger)};URI=${gateways[0]}`,
  };
  const trusting = await startBehind({ certificate: { format: 'envoy', gateways } });
  expect(await whoIs(trusting, headers)).toBe(`cert:${APPSEC}`);
  const mismatched = `Hash=${hashOf(stranger)};Cert="${escaped([appsec])}"`;
  expect(await whoIs(trusting, { 'x-forwarded-client-cert': mismatched })).toMatch(/^401 .*Hash/);
  const verifying = await startBehind({ certificate: { format: 'envoy', gateways, ca_file: authority.certFile } });
  expect(await whoIs(verifying, headers)).toMatch(/^401 .*cannot be verified/);
});

it('holds a forwarded chain to its constraints', async () => {
  const desk = await startBehind({ certificate: { format: 'alb-passthrough', ca_file: authority.certFile } });
  const through = async (issuer: Authority, ...above: Authority[]) =>
    whoIs(desk, HEADERS['alb-passthrough']([await issuer.issue({ names: [APPSEC] }), issuer, ...above]));
  const last = await authority.intermediate({ pathLength: 0 });
  expect(await through(last)).toBe(`cert:${APPSEC}`);
  expect(await through(await last.intermediate(), last)).toMatch(/^401 .*longer chain/);
  expect(await through(await authority.intermediate({ ca: false }))).toMatch(/^401 .*trusted CA/);
  expect(await through(await authority.intermediate({ expired: true }))).toMatch(/^401 .*trusted CA/);
  expect(await through(await createAuthority())).toMatch(/^401 .*trusted CA/);
  expect(await through(await authority.intermediate({ usage: 'server' }))).toMatch(/^401 .*client authentication/);
  for (const criticalExtension of ['2.5.29.30', '1.2.3.4'])
    expect(await through(await authority.intermediate({ criticalExtension }))).toMatch(/^401 .*constraints/);
});

it('forgets what it verified when the CA file changes', async () => {
  const ca_file = pemFile(authority.cert);
  const desk = await startBehind({ certificate: { format: 'traefik', ca_file } });
  expect(await whoIs(desk, HEADERS.traefik([appsec]))).toBe(`cert:${APPSEC}`);
  writeFileSync(ca_file, (await createAuthority()).cert);
  await eventually(async () => expect(await whoIs(desk, HEADERS.traefik([appsec]))).toMatch(/^401/));
});

it('does not start with a CA file that holds no certificate', async () => {
  const certificate = { format: 'traefik', ca_file: appsec.keyFile };
  await expect(startBehind({ certificate })).rejects.toThrow('proxies.certificate.ca_file must hold');
});

it("never takes a proxy's own certificate for the caller's", async () => {
  const server = await authority.issue({ names: ['127.0.0.1'] });
  const tls = { cert_file: server.certFile, key_file: server.keyFile, client_ca_file: authority.certFile };
  const asProxy = (own: Issued) => ({ tls: { ca: authority.cert, ...own } });
  const desk = await startBehind({ certificate: { format: 'rfc9440' } }, { tls }, asProxy(appsec));
  expect((await desk.call('GET', '/v1/whoami')).json.credentials).toEqual([]);
  expect(await whoIs(desk, HEADERS.rfc9440([stranger]))).toBe('cert:stranger.corp');
  expect(await whoIs(desk, HEADERS.rfc9440([stranger]), asProxy(foreign))).toMatch(/^401 The proxy's/);
});

it.each([
  ['a listed proxy', {}, 'billing', '203.0.113.7'],
  ['an unlisted peer', { addresses: UNLISTED }, 'shipping', '127.0.0.1'],
  ['a proxy that keeps Host', { host_header: 'Host' }, 'shipping', '203.0.113.7'],
])('reads the host and the address behind %s', async (_name, proxies, orgId, address) => {
  const desk = await startBehind(proxies);
  const headers = {
    'x-forwarded-host': 'shipping.corp, billing.corp',
    'x-forwarded-for': '198.51.100.1, 203.0.113.7, 127.0.0.9',
  };
  for (const id of ['billing', 'shipping'])
    await desk.publish(id, { ...offering('a'), hosts: [`${id}.corp`] }, { headers });
  for (let read = 0; read < 2; read++)
    expect((await desk.call('GET', DOCUMENT, { host: 'shipping.corp', headers })).json.org_id).toBe(orgId);
  await eventually(async () => expect((await desk.admin('GET', '/v1/audit')).text).toContain(`"${address}"`));
});
