import { createPublicKey } from 'node:crypto';
import { decodeJwt, decodeProtectedHeader, SignJWT } from 'jose';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { readSettings } from '../../../apps/registry/src/platform/settings/settings.js';
import { configured } from '../../support/config.js';
import { type Desk, DOCUMENT, startDesk } from '../../support/desk.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';
import { newSigningKey } from '../../support/oidc-provider.js';

const METADATA = '/.well-known/oauth-protected-resource';
const TENANT = '11111111-2222-3333-4444-555555555555';
const READ = ['catalog:read'];

/** Each issuer's path and entry, and the claims that all its tokens have. */
const VENDORS = {
  keycloak: ['/realms/corp', { preset: 'keycloak', roles: { platform: 'admin' } }, { typ: 'Bearer', azp: 'app' }],
  entra1: [`/${TENANT}/`, { preset: 'entra' }, { tid: TENANT, oid: 'object', appid: 'app' }],
  entra2: [`/${TENANT}/v2.0`, { preset: 'entra' }, { tid: TENANT, oid: 'object', azp: 'app' }],
  okta: ['/oauth2/default', { preset: 'okta' }, { cid: 'app' }],
  auth0: ['/', { preset: 'auth0' }, { azp: 'app', aud: ['frontdesk', 'userinfo'] }],
  cognito: [
    '/pool',
    { preset: 'cognito', audiences: undefined, client_ids: ['app'], scope_prefix: 'frontdesk/' },
    { aud: undefined, token_use: 'access', client_id: 'app' },
  ],
  ias: ['/ias', { preset: 'sap-ias' }, { azp: 'app' }],
  narrow: ['/narrow', { allowed_scopes: ['catalog:read', 'publish:*'], claims: { groups: ['a.b', 'teams'] } }, {}],
  elliptic: ['/elliptic', { algorithms: ['ES256'] }, {}],
  cluster: ['/cluster', { workloads_only: true }, {}],
} as const;
type Vendor = keyof typeof VENDORS;

let desk: Desk;
let issuer: Issuer;
beforeAll(async () => {
  issuer = await startIssuer();
  const { url } = issuer;
  const vendors = Object.values(VENDORS).map(([path, entry]) => ({
    issuer: url + path,
    jwks_uri: `${url}/keys`,
    audiences: ['frontdesk'],
    ...entry,
  }));
  const grants = [
    { issuer: url, subject: 'ada', scopes: ['admin'] },
    { issuer: url, group: 'payments', scopes: ['publish:payments'] },
    { issuer: url, client_id: 'indexer', scopes: READ, groups: ['robots'] },
  ];
  desk = await startDesk(configured({ issuers: [{ issuer: url, audiences: ['frontdesk'] }, ...vendors], grants }));
  await desk.publish('team', { hosts: ['api.team.internal'], skills: [{ name: 'internal' }] });
});
afterAll(() => Promise.all([desk.stop(), issuer.stop()]));

const whoami = async (token: string | Promise<string>) => desk.call('GET', '/v1/whoami', { token: await token });
const from = (vendor: Vendor, claims: object = {}) =>
  issuer.sign({ iss: issuer.url + VENDORS[vendor][0], ...VENDORS[vendor][2], ...claims });
const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

describe('rights', () => {
  it.each<[Vendor, object, string[], string[]?]>([
    ['keycloak', { scope: 'catalog:read', groups: ['/appsec'] }, READ, ['/appsec']],
    ['keycloak', { resource_access: { frontdesk: { roles: READ }, other: { roles: ['admin'] } } }, READ],
    ['keycloak', { realm_access: { roles: ['admin', 'constructor'] } }, []],
    ['keycloak', { realm_access: { roles: ['platform'] } }, ['admin']],
    ['entra1', { scp: 'catalog:read publish:a' }, ['catalog:read', 'publish:a']],
    ['entra2', { roles: READ }, READ],
    ['okta', { scp: READ, groups: 'App Security' }, READ, ['App Security']],
    ['auth0', { scope: 'openid', permissions: READ }, ['openid', 'catalog:read']],
    ['cognito', { scope: 'frontdesk/catalog:read other/admin admin', 'cognito:groups': ['a'] }, READ, ['a']],
    ['ias', { ias_apis: READ }, READ],
    ['ias', { ias_apis: ['principal-propagation', 'admin'], groups: ['a'] }, [], ['a']],
    ['narrow', { scope: 'admin publish:a', 'a.b': { teams: ['a', 1, {}] } }, ['publish:a'], ['a']],
    ['cluster', { scope: 'admin', groups: ['a'] }, []],
  ])('%s: %j', async (vendor, claims, scopes, groups = []) => {
    expect((await whoami(from(vendor, claims))).json).toMatchObject({ scopes, groups });
  });

  it("knows an Entra user by oid, and says when Entra left the user's groups out", async () => {
    expect((await whoami(from('entra2', { _claim_names: { groups: 'src1' } }))).json).toMatchObject({
      id: `${issuer.url}/${TENANT}/v2.0#object`,
      rules: [{ rule: expect.stringContaining('left out by the issuer') }],
    });
  });

  it('names the claim or grant behind each, and keeps a grant to its issuer', async () => {
    const claims = { sub: 'ada', azp: 'indexer', scp: ['diff:a'], groups: ['payments'] };
    expect((await whoami(issuer.sign(claims))).json.rules).toEqual([
      { rule: "the token's scp claim", scopes: ['diff:a'], groups: [] },
      { rule: "the token's groups claim", scopes: [], groups: ['payments'] },
      { rule: 'grants[0], for subject ada', scopes: ['admin'], groups: [] },
      { rule: 'grants[1], for group payments', scopes: ['publish:payments'], groups: [] },
      { rule: 'grants[2], for client_id indexer', scopes: READ, groups: ['robots'] },
    ]);
    expect((await whoami(from('okta', claims))).json.scopes).toEqual(['diff:a']);
  });
});

describe('a bad token', () => {
  const encode = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');

  async function withHeader(header: object, signature?: string) {
    const token = await issuer.sign();
    const [, payload, original] = token.split('.');
    return [encode({ ...decodeProtectedHeader(token), ...header }), payload, signature ?? original].join('.');
  }

  async function signedWith(alg: string, key: Parameters<SignJWT['sign']>[0], header: object = {}) {
    const token = await issuer.sign();
    return new SignJWT(decodeJwt(token))
      .setProtectedHeader({ ...decodeProtectedHeader(token), alg, ...header })
      .sign(key);
  }

  async function publicPem() {
    const { keys } = (await (await fetch(`${issuer.url}/keys`)).json()) as any;
    return Buffer.from(createPublicKey({ key: keys[0], format: 'jwk' }).export({ type: 'spki', format: 'pem' }));
  }

  it.each<[string, string, () => Promise<string>]>([
    ['expired', 'has expired', () => issuer.sign({ exp: inSeconds(-3600) })],
    ['just expired', 'has expired', () => issuer.sign({ exp: inSeconds(0) })],
    ['not yet valid', 'not yet valid', () => issuer.sign({ nbf: inSeconds(600) })],
    ['without expiry', 'no expiry', () => issuer.sign({ exp: undefined })],
    ['with text for an expiry', 'not a number', () => issuer.sign({ exp: 'never' })],
    ['with text for a start', 'not a number', () => issuer.sign({ nbf: 'now' })],
    ['unsigned', 'unsigned', () => withHeader({ alg: 'none' }, '')],
    ['stripped of its signature', 'unsigned', () => withHeader({}, '')],
    ['wrongly signed', 'signature is wrong', () => signedWith('RS256', newSigningKey())],
    ['of an unknown key', 'does not publish', () => signedWith('RS256', newSigningKey(), { kid: 'PLANTED' })],
    ['signed by HMAC with the public key', 'HMAC', async () => signedWith('HS256', await publicPem())],
    ["of an algorithm that is not the key's", 'signature is wrong', () => withHeader({ alg: 'ES256' })],
    ['of an algorithm that is not listed', 'algorithm is not allowed', () => from('elliptic')],
    ['with a critical extension', 'crit', () => withHeader({ crit: ['PLANTED'] })],
    ['for another audience', 'another audience', () => issuer.sign({ aud: 'PLANTED' })],
    ['for a list of other audiences', 'another audience', () => issuer.sign({ aud: ['PLANTED', ['frontdesk']] })],
    ['without audience', 'another audience', () => issuer.sign({ aud: undefined })],
    ['of an unknown issuer', 'not known here', () => issuer.sign({ iss: `${issuer.url}/PLANTED` })],
    ['without subject', 'no subject', () => issuer.sign({ sub: undefined })],
    ['bound to a DPoP key', 'cnf', () => issuer.sign({ cnf: { jkt: 'PLANTED' } })],
    ['with an empty binding', 'cnf', () => issuer.sign({ cnf: null })],
    ['bound to an absent certificate', 'not presented', () => issuer.sign({ cnf: { 'x5t#S256': 'PLANTED' } })],
    ['malformed', 'well-formed', async () => 'PLANTED.PLANTED.PLANTED'],
    ["that is Keycloak's ID token", 'claim typ', () => from('keycloak', { typ: 'ID' })],
    ["that is Entra's ID token", 'names no client', () => from('entra2', { azp: undefined })],
    ["that is Cognito's ID token", 'claim token_use', () => from('cognito', { token_use: 'id' })],
    ['of another Entra tenant', 'claim tid', () => from('entra1', { tid: 'PLANTED' })],
    ['of another Cognito client', 'client_ids', () => from('cognito', { client_id: 'PLANTED' })],
  ])('%s is refused, and the log says why', async (_, reason, make) => {
    const token = await make();
    const { status, headers } = await whoami(token);
    expect(status).toBe(401);
    expect(headers['www-authenticate']).toBe(
      `Bearer realm="frontdesk", error="invalid_token", scope="catalog:read", resource_metadata="${desk.url}${METADATA}/v1/whoami"`,
    );
    await vi.waitFor(
      () => expect(desk.logs.find((line) => line.includes(headers['x-request-id']))).toContain(reason),
      10_000,
    );
    for (const secret of ['PLANTED', ...token.split('.').filter(Boolean)])
      expect(desk.logs.join()).not.toContain(secret);
  });
});

describe('resource metadata', () => {
  it('lists the issuers that people and programs get tokens from', async () => {
    const { json } = await desk.call('GET', METADATA, { token: 'not-looked-at' });
    expect(json).toMatchObject({ resource: desk.url, bearer_methods_supported: ['header'] });
    expect(json.authorization_servers).toContain(issuer.url);
    expect(json.authorization_servers).not.toContain(`${issuer.url}/cluster`);
    expect((await desk.call('GET', `${METADATA}/mcp`)).json.resource).toBe(`${desk.url}/mcp`);
  });

  it.each([
    ['/v1/tokens', undefined],
    [DOCUMENT, 'api.team.internal'],
    [DOCUMENT, 'api.team.internal:8080'],
  ])('names exactly what was asked for: %s at %s', async (path, host) => {
    const { headers } = await desk.call('GET', path, { host });
    const link = /resource_metadata="([^"]+)"/.exec(headers['www-authenticate'])![1];
    const resource = (host ? `http://${host}` : desk.url) + path;
    expect(link.startsWith(desk.url + METADATA)).toBe(true);
    expect((await desk.call('GET', link.slice(desk.url.length))).json.resource).toBe(resource);
    expect((await desk.call('GET', METADATA + path, { host })).json.resource).toBe(resource);
  });

  it('vouches for no host that it does not serve', async () => {
    expect((await desk.call('GET', `${METADATA}?host=other.example`)).status).toBe(404);
    expect((await desk.call('GET', METADATA, { host: 'other.example' })).json.resource).toBe(desk.url);
  });
});

describe('the configuration', () => {
  const entry = { issuer: 'https://login.example.com', audiences: ['frontdesk'] };

  it.each([
    [[{ ...entry, issuer: 'http://login.example.com' }], 'issuers.0.issuer: must be https'],
    [[{ ...entry, jwks_uri: 'http://keys.example.com' }], 'issuers.0.jwks_uri: must be https'],
    [[{ ...entry, algorithms: ['HS256'] }], 'issuers.0.algorithms.0'],
    [[{ ...entry, audiences: undefined }], 'issuers.0.audiences: is needed'],
    [[{ ...entry, audiences: [] }], 'issuers.0.audiences'],
    [[{ ...entry, audience: 'frontdesk' }], 'audience'],
    [[{ ...entry, preset: 'auth0' }], 'must end in a slash'],
    [[{ ...entry, preset: 'okta' }], 'custom authorization server'],
    [[{ ...entry, preset: 'entra', issuer: 'https://login.example.com/common/v2.0' }], "tenant's GUID"],
    [[entry, entry], 'issuers.1.issuer: is listed twice'],
  ])('refuses %j', (issuers, fault) => {
    expect(() => readSettings(configured({ issuers }))).toThrow(fault);
  });

  it("looks for Entra v1's keys at the login host", () => {
    const issuers = [{ ...entry, preset: 'entra', issuer: `https://sts.windows.net/${TENANT}/` }];
    const [{ discoveryBase }] = readSettings(configured({ issuers })).config.issuers;
    expect(discoveryBase).toBe(`https://login.microsoftonline.com/${TENANT}`);
  });
});
