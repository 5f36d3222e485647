import type { TLSSocket } from 'node:tls';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { readSettings } from '../../../apps/registry/src/platform/settings/settings.js';
import { createAuthority } from '../../support/certificates.js';
import { configured } from '../../support/config.js';
import { ADMIN_TOKEN, deskForTest } from '../../support/desk.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';
import { eventually } from '../../support/processes.js';
import { type Seen, startScripted } from '../../support/scripted-server.js';
import { found, liveHitsOf, livePath, outcomesOf, searchable, searching } from '../../support/search-server.js';

let corp: Issuer;
let other: Issuer;
let ci: Issuer;
beforeAll(async () => void ([corp, other, ci] = await Promise.all([startIssuer(), startIssuer(), startIssuer()])));
afterAll(() => Promise.all([corp, other, ci].map((issuer) => issuer.stop())));

const issuers = () => [
  ...[corp, other].map(({ url }) => ({ issuer: url, audiences: ['frontdesk'] })),
  { issuer: ci.url, audiences: ['frontdesk'], workloads_only: true },
];
const formOf = ({ body }: Seen) => Object.fromEntries(new URLSearchParams(body));

/** Its one hit says what it was shown. */
const mirror = searching(({ headers, socket }) =>
  found(`${headers.authorization ?? 'no token'}${(socket as TLSSocket).authorized ? ' and certificate' : ''}`),
);

/** A registry with a credential for one TLS server, which also takes callers with no certificate. */
async function guarded(
  credential: (client: object, certificate: object) => object,
  issue: (seen: Seen) => string = () => 'own',
) {
  const authority = await createAuthority();
  const [own, shown] = [
    await authority.issue({ names: ['127.0.0.1'] }),
    await authority.issue({ names: ['desk.test'] }),
  ];
  const server = await startScripted(mirror, {
    tls: { ...own, ca: authority.cert, requestCert: true, rejectUnauthorized: false },
  });
  const tokens = await startScripted((seen, response) => {
    const access_token = issue(seen);
    response.writeHead(access_token ? 200 : 400).end(JSON.stringify({ access_token }));
  });
  const client = { token_url: tokens.url, client_id: 'desk', client_secret: 'secret' };
  const bound = {
    org_id: 'team',
    origin: server.origin,
    ...credential(client, { cert_file: shown.certFile, key_file: shown.keyFile }),
  };
  const desk = await deskForTest({
    FRONTDESK_LIVE_DEADLINE_MS: '30000',
    ...configured({ issuers: issuers(), outbound: { ca_file: authority.certFile, credentials: [bound] } }),
  });
  return {
    desk,
    server,
    tokens,
    declare: (entry: object, orgId = 'team') =>
      desk.publish(orgId, searchable({ docs: { endpoint: server.url, ...entry } })),
    /** What the server was shown, or else why there is no answer. */
    async shownFor(token?: string, q = 'keys org:team') {
      const answer = (await desk.call('GET', livePath(q), { token })).json;
      return liveHitsOf(answer)[0]?.name ?? outcomesOf(answer).docs;
    },
  };
}

it("exchanges only access tokens of the credential's issuer, each for its own caller", async () => {
  const [ann, bob, refused, echoed] = await Promise.all(
    ['ann', 'bob', 'eve', 'joe'].map((sub) => corp.sign({ sub, scope: sub === 'bob' ? 'docs:read' : '' })),
  );
  const amy = await corp.sign({ sub: 'amy' });
  const issued = { [ann]: 'for-ann', [amy]: 'for-amy', [bob]: 'for-bob', [echoed]: echoed };
  const { desk, server, tokens, declare, shownFor } = await guarded(
    (client, certificate) => ({ certificate, exchange: { ...client, issuer: corp.url, audience: 'docs' } }),
    (seen) => issued[formOf(seen).subject_token],
  );
  await declare({ auth_required: ['oauth2'], scopes: ['docs:read'] });

  expect(await shownFor(ann)).toBe('Bearer for-ann');
  expect(await shownFor(ann, 'locks org:team')).toBe('Bearer for-ann');
  expect(tokens.requests.map(formOf)).toEqual([
    {
      grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
      subject_token: ann,
      subject_token_type: 'urn:ietf:params:oauth:token-type:access_token',
      requested_token_type: 'urn:ietf:params:oauth:token-type:access_token',
      resource: server.url,
      audience: 'docs',
    },
  ]);
  expect(await shownFor(amy)).toBe('Bearer for-amy');
  expect(await shownFor(bob)).toBe('Bearer for-bob and certificate');
  expect([await shownFor(refused), await shownFor(echoed)]).toEqual(['error no_token', 'error no_token']);

  tokens.requests.length = 0;
  for (const token of [undefined, await other.sign(), await ci.sign(), await desk.token(['catalog:read'])])
    expect(await shownFor(token)).toBe('skipped missing_scope');
  expect(await shownFor(ADMIN_TOKEN)).toBe('no token and certificate');
  expect(tokens.requests).toEqual([]);
  const sent = JSON.stringify([server.requests.map(({ headers, body }) => [headers, body]), desk.logs]);
  for (const token of [ann, bob, refused, echoed, ADMIN_TOKEN]) expect(sent).not.toContain(token);
});

it("lends the registry's token only to callers with the team's scopes and the token's own", async () => {
  const { desk, declare, shownFor } = await guarded((client) => ({ oauth: { ...client, scope: 'docs:read' } }));
  const [both, reader, member] = await Promise.all(
    [['docs:read', 'team:member'], ['docs:read'], ['team:member']].map((scopes) => desk.token(scopes)),
  );
  const shown = () => Promise.all([both, reader, member, undefined].map((token) => shownFor(token)));
  const missing = 'skipped missing_scope';

  await declare({ scopes: ['docs:read', 'team:member'] });
  expect(await shown()).toEqual(['Bearer own', missing, missing, missing]);
  await declare({ auth_required: ['oauth2'] });
  expect(await shown()).toEqual(['Bearer own', 'Bearer own', missing, missing]);
  await declare({});
  expect(await shown()).toEqual(['Bearer own', 'Bearer own', 'no token', 'no token']);
  await declare({}, 'neighbour');
  expect(await shownFor(both, 'keys org:neighbour')).toBe('no token');
});

it("lends the registry's certificate to no one while no scope guards it", async () => {
  const { desk, declare, shownFor } = await guarded((_, certificate) => ({ certificate }));
  await declare({ auth_required: ['mtls'] });
  expect(await shownFor(ADMIN_TOKEN)).toBe('skipped no_scopes_declared');
  await declare({ auth_required: ['mtls'], scopes: ['docs:read'] });
  expect(await shownFor(await desk.token(['docs:read']))).toBe('no token and certificate');
});

it("holds callers to the operator's caller_scopes in place of the token's", async () => {
  const { desk, declare, shownFor } = await guarded((client) => ({
    oauth: { ...client, scope: 'api://docs/.default' },
    caller_scopes: ['docs:read'],
  }));
  await declare({ scopes: ['catalog:read'] });
  expect(await shownFor(await desk.token(['catalog:read']))).toBe('skipped missing_scope');
  expect(await shownFor(await desk.token(['catalog:read', 'docs:read']))).toBe('Bearer own');
});

it('skips servers that the probes found down or blocked', async () => {
  const server = await startScripted((_, response) => response.writeHead(500).end());
  const desk = await deskForTest({ FRONTDESK_PROBE_SECONDS: '1', FRONTDESK_EGRESS_ALLOW: '127.0.0.1' });
  const elsewhere = await startScripted(searching(), { host: '127.0.0.2' });
  await desk.publish('team', searchable({ a: server.url, b: elsewhere.url }));
  await eventually(async () =>
    expect(outcomesOf((await desk.call('GET', livePath('keys'))).json)).toEqual({
      a: 'skipped down',
      b: 'skipped blocked',
    }),
  );
  expect(elsewhere.sockets).toEqual([]);
});

it.each<[string, () => object]>([
  ['exchange.issuer: must name one of the issuers', () => ({ issuer: 'https://unknown.test' })],
  ['exchange.issuer: must name one of the issuers', () => ({ issuer: ci.url })],
  ['exchange.token_url: must be an https URL', () => ({ token_url: 'http://login.test/token' })],
  ['exchange: needs client_secret', () => ({ client_secret: undefined })],
])('refuses to start with the fault %s', (fault, change) => {
  const exchange = {
    issuer: corp.url,
    token_url: 'https://login.test',
    client_id: 'a',
    client_secret: 'b',
    ...change(),
  };
  const credentials = [{ org_id: 'team', origin: 'https://docs.test', exchange }];
  expect(() => readSettings(configured({ issuers: issuers(), outbound: { credentials } }))).toThrow(fault);
});
