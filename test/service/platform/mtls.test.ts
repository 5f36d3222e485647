import { once } from 'node:events';
import { Agent } from 'node:https';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createAuthority, type Issued, pemFile } from '../../support/certificates.js';
import { configured } from '../../support/config.js';
import { type Desk, deskForTest, DOCUMENT, startDesk } from '../../support/desk.js';
import { send } from '../../support/http.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';
import { NETWORKING, offering } from '../../support/manifests.js';
import { eventually } from '../../support/processes.js';
import { GITHUB } from '../../support/workloads.js';

const authority = await createAuthority();
const otherAuthority = await createAuthority();
const server = await authority.issue({ names: ['127.0.0.1'] });
const APPSEC = 'spiffe://corp/ns/appsec/sa/scanner';
const appsec = await authority.issue({ names: [APPSEC] });
const reader = await authority.issue({ names: ['reader.corp.internal'] });
const stranger = await authority.issue({ names: ['spiffe://corp/ns/appsec-two/sa/scanner'] });
const foreign = await otherAuthority.issue({ names: [APPSEC] });
const expired = await authority.issue({ names: [APPSEC], expired: true });

const ca = authority.cert;
const tls = { cert_file: server.certFile, key_file: server.keyFile, client_ca_file: authority.certFile };
const grants = [
  { san: 'spiffe://corp/ns/appsec/*', scopes: ['catalog:read'], groups: ['appsec'] },
  { san: 'reader.corp.internal', scopes: ['catalog:read'] },
];
const as = (client?: Issued, agent?: Agent) => ({ tls: { ca, ...client, agent } });
const expectLogged = (desk: Desk, text: string) => eventually(() => expect(desk.logs.join('')).toContain(text));

describe('with optional certificates', () => {
  let desk: Desk;
  let issuer: Issuer;
  beforeAll(async () => {
    issuer = await startIssuer();
    const issuers = [{ issuer: issuer.url, audiences: ['frontdesk'] }];
    desk = await startDesk(configured({ tls, grants, issuers }), as());
    await desk.publish('networking-core', NETWORKING);
  });
  afterAll(() => Promise.all([desk.stop(), issuer.stop()]));

  const read = (options: object) => desk.call('GET', DOCUMENT, { host: 'api.networking.internal', ...options });

  it('names the caller by its certificate, with the rule that gave each scope', async () => {
    expect(desk.url).toMatch(/^https:/);
    const { json } = await desk.call('GET', '/v1/whoami', as(appsec));
    expect(json).toMatchObject({ id: `cert:${APPSEC}`, scopes: ['catalog:read'], groups: ['appsec'] });
    expect(json.rules[0].rule).toContain('grants[0]');
  });

  it('gives each caller its own document, also from the cache', async () => {
    const callers: [Issued | undefined, string[]][] = [
      [appsec, ['logs', 'runbooks', 'terraform']],
      [undefined, ['terraform']],
      [reader, ['runbooks', 'terraform']],
      [stranger, ['terraform']],
    ];
    for (const [client, servers] of [...callers, ...callers, ...callers]) {
      const { json, headers } = await read(as(client));
      expect(Object.keys(json.mcp_servers).toSorted()).toEqual(servers);
      expect(headers['cache-control']).toContain(client ? 'private' : 'public');
    }
  });

  it.each([
    ['was not issued by a trusted CA', async () => foreign],
    ['has expired', async () => expired],
    ['is not valid yet', () => authority.issue({ names: [APPSEC], notBefore: new Date(Date.now() + 3_600_000) })],
    ['is not meant for client authentication', () => authority.issue({ names: [APPSEC], usage: 'server' })],
    ['has a SPIFFE ID and another URI name', () => authority.issue({ names: [APPSEC, 'spiffe://corp/b'] })],
    ['has a malformed SPIFFE ID', () => authority.issue({ names: ['spiffe://corp/ns/appsec/../admin'] })],
    ['has a SPIFFE ID but belongs to a CA', () => authority.issue({ names: [APPSEC], ca: true })],
  ])('refuses a certificate that %s, even for a cached public document', async (reason, issue) => {
    const client = await issue();
    await read(as());
    // The second connection resumes the session of the first.
    const agent = new Agent();
    for (const token of [undefined, desk.adminToken]) {
      const reply = await read({ ...as(client, agent), token });
      expect([reply.status, reply.json.code]).toEqual([401, 'invalid_certificate']);
    }
    await expectLogged(desk, reason);
  });

  it('accepts a chain through an intermediate CA', async () => {
    const intermediate = await authority.intermediate();
    const leaf = await intermediate.issue({ names: [APPSEC] });
    const { json } = await desk.call('GET', '/v1/whoami', as({ ...leaf, cert: leaf.cert + intermediate.cert }));
    expect(json.groups).toEqual(['appsec']);
  });

  it('refuses a certificate that expires during its connection', async () => {
    const notAfter = new Date(Date.now() + 3_600_000);
    const agent = new Agent({ keepAlive: true });
    const client = as(await authority.issue({ names: [APPSEC], notAfter }), agent);
    const [first] = await Promise.all([read(client), once(agent, 'free')]);
    expect(first.status).toBe(200);

    const clock = vi.spyOn(Date, 'now').mockReturnValue(notAfter.getTime() + 1000);
    onTestFinished(() => clock.mockRestore());
    expect((await read(client)).json).toMatchObject({ status: 401, detail: 'The client certificate has expired.' });
  });

  it('accepts a bound token only with its certificate', async () => {
    const token = await issuer.sign({ scope: 'catalog:read', cnf: { 'x5t#S256': stranger.thumbprint } });
    for (const client of [stranger, stranger, appsec, undefined, stranger]) {
      const { status, headers } = await read({ ...as(client), token });
      expect(status).toBe(client === stranger ? 200 : 401);
      expect(/invalid_token/.test(headers['www-authenticate'])).toBe(client !== stranger);
    }
  });

  it('lets a domain demand both a certificate and a token', async () => {
    await desk.publish('vault', { ...offering('unseal'), visibility: 'internal' });
    const token = await desk.token(['catalog:read', 'publish:vault']);
    expect((await desk.admin('PATCH', '/v1/domains/vault', { json: { require_certificate: true } })).status).toBe(200);

    expect((await desk.document('vault', { ...as(reader), token })).status).toBe(200);
    for (const half of [as(reader), { token }, {}]) expect((await desk.document('vault', half)).status).toBe(401);
    expect((await desk.publish('vault', offering('seal'), { token })).json.code).toBe('certificate_required');
    expect((await desk.publish('vault', offering('seal'), { ...as(reader), token })).status).toBe(201);
  });

  it("does not take an outsider's job token for the second credential, or for the caller", async () => {
    const platform = await startIssuer();
    onTestFinished(() => platform.stop());
    await desk.publish('safe', { ...offering('open'), visibility: 'internal' });
    await desk.admin('POST', '/v1/domains/safe/publishers', { json: { ...GITHUB.rule, issuer: platform.url } });
    await desk.admin('PATCH', '/v1/domains/safe', { json: { require_certificate: true } });
    const job = async (claims: object) => ({
      ...as(reader),
      token: await platform.sign({ ...GITHUB.claims, aud: desk.url, ...claims }),
    });

    const outsider = await job({ repository_id: '1' });
    expect((await desk.document('safe', await job({}))).status).toBe(200);
    expect((await desk.document('safe', outsider)).json.code).toBe('certificate_required');
    expect((await desk.call('GET', '/v1/whoami', outsider)).json.id).toBe('cert:reader.corp.internal');
  });

  it('records the certificate of a writer who shows a token too', async () => {
    await desk.publish('signed', offering('a'), as(reader));
    await desk.publish('signed', offering('b'), { ...as(reader), token: await desk.token([]) });
    const certificate = 'cert:reader.corp.internal';
    expect((await desk.admin('GET', '/v1/domains/signed/audit')).json.events).toMatchObject([
      { outcome: 'refused', detail: { certificate } },
      { outcome: 'done', caller: 'admin', detail: { certificate, revision: 1 } },
    ]);
  });
});

describe('with required certificates and a health port', () => {
  let desk: Desk;
  beforeAll(async () => {
    const config = configured({ tls: { ...tls, client_auth: 'required' }, grants });
    desk = await startDesk({ ...config, FRONTDESK_HEALTH_PORT: '0' }, as(appsec));
    await desk.publish('billing', offering('refunds'));
  });
  afterAll(() => desk.stop());

  it.each([
    ['did not return a certificate', undefined],
    ['was not issued by a trusted CA', foreign],
    ['has expired', expired],
  ])('refuses the handshake and logs "%s"', async (reason, client) => {
    await expect(desk.document('billing', as(client))).rejects.toThrow(/alert|hang up|ECONNRESET|EPIPE/);
    await eventually(() => expect(desk.logs.findLast((line) => line.includes('TLS handshake'))).toContain(reason));
  });

  it.each(['/livez', '/readyz', '/%6civez'])('serves %s on the plain port only', async (path) => {
    expect((await send(desk.healthUrl + path)).status).toBe(200);
    expect((await desk.call('GET', path)).status).toBe(404);
  });

  it('serves nothing else on the plain port', async () => {
    expect((await desk.document('billing')).status).toBe(200);
    for (const path of [`/domains/billing${DOCUMENT}`, '/v1/domains', '/openapi.json', '/livez/../v1/domains']) {
      for (const method of ['GET', 'PUT', 'OPTIONS'])
        expect((await send(desk.healthUrl + path, { method, token: desk.adminToken })).status).toBe(404);
    }
  });

  it('names the setting when the health port is taken', async () => {
    const env = { DATABASE_URL: desk.databaseUrl, FRONTDESK_HEALTH_PORT: new URL(desk.url).port };
    await expect(startDesk(env)).rejects.toThrow('Change FRONTDESK_HEALTH_PORT');
  });
});

it('asks for no certificate when it has no CA', async () => {
  const desk = await deskForTest(configured({ tls: { ...tls, client_ca_file: undefined }, grants }));
  expect((await desk.call('GET', '/v1/whoami', as(appsec))).json.credentials).toEqual([]);
});

it.each([
  ['tls.cert_file: cannot read', { cert_file: `${server.certFile}.missing` }],
  ['tls.cert_file must hold', { cert_file: server.keyFile }],
  ['tls.cert_file expired', { cert_file: expired.certFile, key_file: expired.keyFile }],
  ['tls.key_file must hold', { key_file: server.certFile }],
  ['tls.key_file is not the key', { key_file: appsec.keyFile }],
  ['tls.client_ca_file must hold', { client_ca_file: pemFile('') }],
  ['tls.client_ca_file must hold', { client_ca_file: pemFile(ca + otherAuthority.cert.slice(0, 200)) }],
  ['tls.client_auth: needs client_ca_file', { client_ca_file: undefined, client_auth: 'required' }],
])('does not start: %s', async (message, change) => {
  await expect(startDesk(configured({ tls: { ...tls, ...change } }))).rejects.toThrow(message);
});
