import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { afterAll, beforeAll, expect, it } from 'vitest';
import * as documents from '../../../apps/registry/src/discovery/documents/document-path.js';
import { PAGE_ROUTES } from '../../../apps/registry/src/web/pages.js';
import { createAuthority } from '../../support/certificates.js';
import { configured } from '../../support/config.js';
import { type Desk, startDesk } from '../../support/desk.js';
import type { SendOptions } from '../../support/http.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';
import { offering } from '../../support/manifests.js';
import { GITHUB } from '../../support/workloads.js';

type Rule = 'open' | 'viewer' | 'reviewer' | 'member' | 'publisher' | 'admin';

const DOCUMENTS = [
  ...documents.HOST_ROUTES,
  ...documents.DOMAIN_ROUTES,
  ...documents.HOST_FOLDER_ROUTES,
  ...documents.DOMAIN_FOLDER_ROUTES,
].map((path) => `GET ${path}`);
const OUTSIDE_APIS = ['', '/domains/:org_id'].flatMap((root) => [
  `GET ${root}/v0.1/servers`,
  `GET ${root}/v0.1/servers/:name/versions`,
  `GET ${root}/v0.1/servers/:name/versions/:version`,
  `POST ${root}/ard/search`,
  `POST ${root}/ard/explore`,
]);

/** Who may call each route. A route that is missing here fails the test. */
const RULES: Record<string, Rule> = {
  'GET /livez': 'open',
  'GET /readyz': 'open',
  'GET /metrics': 'open',
  'GET /openapi.json': 'open',
  'GET /schemas/library.json': 'open',
  'GET /downloads/frontdesk.mjs': 'open',
  'GET /downloads/frontdesk.mjs.sha256': 'open',
  'GET /.well-known/oauth-protected-resource': 'open',
  'GET /.well-known/oauth-protected-resource/*': 'open',
  'GET /v1/login': 'open',
  ...Object.fromEntries([...PAGE_ROUTES, '/assets/:name'].map((path) => [`GET ${path}`, 'open'])),
  ...Object.fromEntries([...DOCUMENTS, ...OUTSIDE_APIS].map((route) => [route, 'viewer'])),
  'GET /v1/whoami': 'viewer',
  'GET /v1/domains': 'viewer',
  'GET /v1/domains/:org_id': 'viewer',
  'GET /v1/search': 'viewer',
  'GET /v1/capabilities': 'viewer',
  'GET /v1/contents': 'viewer',
  'GET /v1/content': 'viewer',
  'GET /v1/changes': 'viewer',
  'POST /mcp': 'viewer',
  'GET /mcp': 'viewer',
  'DELETE /mcp': 'viewer',
  'POST /sse': 'viewer',
  'GET /sse': 'viewer',
  'GET /v1/overview': 'viewer',
  'GET /v1/domains/:org_id/documents': 'viewer',
  'GET /v1/status': 'viewer',
  'GET /v1/domains/:org_id/status': 'viewer',
  'GET /v1/domains/:org_id/servers/:server/uptime': 'viewer',
  'GET /.well-known/agent-capabilities.json.jws': 'viewer',
  'GET /domains/:org_id/.well-known/agent-capabilities.json.jws': 'viewer',
  'GET /.well-known/agent-capabilities.jwks.json': 'viewer',
  'GET /domains/:org_id/.well-known/agent-capabilities.jwks.json': 'viewer',
  'GET /.well-known/agent-inbox.json': 'viewer',
  'GET /domains/:org_id/.well-known/agent-inbox.json': 'viewer',
  'GET /v1/conversations': 'viewer',
  'GET /v1/conversations/:id': 'viewer',
  'GET /v1/proposals': 'viewer',
  'GET /v1/proposals/:id': 'viewer',
  'GET /v1/dependencies': 'viewer',
  'GET /v1/domains/:org_id/dependents': 'viewer',
  'GET /v1/domains/:org_id/dependencies': 'viewer',
  'POST /v1/domains/:org_id/diff': 'reviewer',
  'POST /v1/domains/:org_id/missing-files': 'reviewer',
  'GET /v1/domains/:org_id/proposals': 'member',
  'POST /v1/domains/:org_id/proposals': 'member',
  'GET /v1/domains/:org_id/proposals/:id': 'member',
  'PUT /v1/domains/:org_id/proposals/:id/status': 'member',
  'POST /v1/domains/:org_id/messages': 'member',
  'GET /v1/domains/:org_id/conversations': 'member',
  'GET /v1/domains/:org_id/conversations/:id': 'member',
  'PUT /v1/domains/:org_id/conversations/:id/consent': 'member',
  'GET /v1/domains/:org_id/drafts': 'member',
  'GET /v1/domains/:org_id/drafts/:name': 'member',
  'DELETE /v1/domains/:org_id/drafts/:name': 'member',
  'PATCH /v1/domains/:org_id/drafts/:name/entries': 'member',
  'DELETE /v1/domains/:org_id/drafts/:name/entries': 'member',
  'GET /v1/domains/:org_id/drafts/:name/patch': 'member',
  'POST /v1/domains/:org_id/drafts/:name/patch': 'member',
  'GET /v1/domains/:org_id/approvals': 'member',
  'POST /v1/domains/:org_id/drafts/:name/publish': 'publisher',
  'GET /v1/domains/:org_id/approvals/:id': 'publisher',
  'POST /v1/domains/:org_id/approvals/:id/approve': 'publisher',
  'POST /v1/domains/:org_id/approvals/:id/reject': 'publisher',
  'POST /v1/domains/:org_id/refresh': 'publisher',
  'POST /v1/domains/:org_id/servers/:server/accept': 'publisher',
  'PUT /v1/domains/:org_id/manifest': 'publisher',
  'POST /v1/domains/:org_id/rollback': 'publisher',
  'GET /v1/domains/:org_id/revisions': 'publisher',
  'GET /v1/domains/:org_id/revisions/:revision': 'publisher',
  'GET /v1/domains/:org_id/diff': 'publisher',
  'GET /v1/domains/:org_id/audit': 'publisher',
  'GET /v1/domains/:org_id/publishers': 'publisher',
  'POST /v1/domains/:org_id/publishers': 'admin',
  'DELETE /v1/domains/:org_id/publishers/:id': 'admin',
  'PUT /v1/domains/:org_id': 'admin',
  'PATCH /v1/domains/:org_id': 'admin',
  'DELETE /v1/domains/:org_id': 'admin',
  'PUT /v1/domains/:org_id/hosts/:host': 'admin',
  'DELETE /v1/domains/:org_id/hosts/:host': 'admin',
  'GET /v1/audit': 'admin',
  'POST /v1/export': 'admin',
  'POST /v1/import': 'admin',
  'GET /v1/peers': 'admin',
  'POST /v1/peers': 'admin',
  'DELETE /v1/peers/:name': 'admin',
  'POST /v1/peers/:name/sync': 'admin',
  'GET /v1/keys': 'admin',
  'POST /v1/keys/rotate': 'admin',
  'DELETE /v1/keys/:id': 'admin',
  'GET /v1/tokens': 'admin',
  'POST /v1/tokens': 'admin',
  'DELETE /v1/tokens/:id': 'admin',
  'GET /v1/webhooks': 'admin',
  'POST /v1/webhooks': 'admin',
  'DELETE /v1/webhooks/:id': 'admin',
  'POST /v1/webhooks/:id/rotate': 'admin',
  'POST /v1/webhooks/:id/enable': 'admin',
  'GET /v1/webhooks/:id/deliveries': 'admin',
  'POST /v1/webhooks/:id/deliveries': 'admin',
};

const NEEDED_SCOPE = {
  viewer: 'catalog:read',
  reviewer: 'diff:team',
  member: 'draft:team',
  publisher: 'publish:team',
  admin: 'admin',
};

/** What each standing gets under each rule. A number is a refusal. */
const OUTCOMES = {
  refused: { open: 'in', viewer: 401, reviewer: 401, member: 401, publisher: 401, admin: 401 },
  nobody: { open: 'in', viewer: 'in', reviewer: 401, member: 401, publisher: 401, admin: 401 },
  outsider: { open: 'in', viewer: 'in', reviewer: 403, member: 403, publisher: 403, admin: 403 },
  reviewer: { open: 'in', viewer: 'in', reviewer: 'in', member: 403, publisher: 403, admin: 403 },
  drafter: { open: 'in', viewer: 'in', reviewer: 403, member: 'in', publisher: 403, admin: 403 },
  publisher: { open: 'in', viewer: 'in', reviewer: 'in', member: 'in', publisher: 'in', admin: 403 },
  admin: { open: 'in', viewer: 'in', reviewer: 'in', member: 'in', publisher: 'in', admin: 'in' },
};

let desk: Desk;
let issuer: Issuer;
let workloads: Issuer;
let authority: Awaited<ReturnType<typeof createAuthority>>;
const routes: string[] = [];

const apiToken = async (...scopes: string[]) => ({ token: await desk.token(scopes) });
const jwt = async (claims: object) => ({ token: await issuer.sign(claims) });
const job = async (claims: object) => ({ token: await workloads.sign({ ...GITHUB.claims, aud: desk.url, ...claims }) });
const certificate = async (name: string, more = {}, from = authority) => {
  const { cert, key } = await from.issue({ names: [`spiffe://corp/${name}`], ...more });
  return { tls: { ca: authority.cert, cert, key } };
};
const both = async (...parts: Promise<SendOptions>[]) => Object.assign({}, ...(await Promise.all(parts)));

const CALLERS: [string, keyof typeof OUTCOMES, () => Promise<SendOptions>][] = [
  ['no credential', 'nobody', async () => ({})],
  ['a certificate that was granted nothing', 'nobody', () => certificate('stranger')],
  ['an unknown API token', 'refused', async () => ({ token: 'unknown' })],
  ['Basic credentials', 'refused', async () => ({ headers: { authorization: 'Basic YTpi' } })],
  ['an expired JWT', 'refused', () => jwt({ scope: 'admin', exp: 1 })],
  [
    'a bound JWT without its certificate',
    'refused',
    () => jwt({ scope: 'admin', cnf: { 'x5t#S256': 'a'.repeat(43) } }),
  ],
  ['an expired certificate', 'refused', () => certificate('admin', { expired: true })],
  ["another CA's certificate", 'refused', async () => certificate('admin', {}, await createAuthority())],
  ['a good certificate with a bad token', 'refused', () => both(certificate('admin'), jwt({ aud: 'other' }))],
  ['an API token with no scope', 'outsider', () => apiToken()],
  ['a reader by API token', 'outsider', () => apiToken('catalog:read')],
  ['a reader by JWT', 'outsider', () => jwt({ scope: 'catalog:read' })],
  ['a reader by certificate', 'outsider', () => certificate('reader')],
  ["another team's publisher", 'outsider', () => apiToken('publish:team-2', 'diff:team-2', 'draft:team-2')],
  ["another repository's job", 'outsider', () => job({ repository_id: '1' })],
  ['a pull request', 'reviewer', () => job({ event_name: 'pull_request' })],
  ["the team's agent", 'drafter', () => apiToken('draft:team')],
  ['a publisher by API token', 'publisher', () => apiToken('publish:team')],
  ['a publisher by JWT', 'publisher', () => jwt({ scope: 'publish:team' })],
  ['a publisher by certificate', 'publisher', () => certificate('publisher')],
  ['a job on the trusted ref', 'publisher', () => job({})],
  ['the first admin token', 'admin', async () => ({ token: desk.adminToken })],
  ['an admin by JWT', 'admin', () => jwt({ scope: 'admin' })],
  ['an admin by certificate', 'admin', () => certificate('admin')],
];

function watchRoutes({ fastify }: any) {
  fastify.addHook('onRoute', ({ method, url }) => [method].flat().forEach((verb) => routes.push(`${verb} ${url}`)));
}

beforeAll(async () => {
  [issuer, workloads, authority] = await Promise.all([startIssuer(), startIssuer(), createAuthority()]);
  const server = await authority.issue({ names: ['127.0.0.1'] });
  const grants = Object.entries({ reader: 'catalog:read', publisher: 'publish:team', admin: 'admin' });
  const env = configured({
    issuers: [{ issuer: issuer.url, audiences: ['frontdesk'] }],
    tls: { cert_file: server.certFile, key_file: server.keyFile, client_ca_file: authority.certFile },
    grants: grants.map(([name, scope]) => ({ san: `spiffe://corp/${name}`, scopes: [scope] })),
  });
  subscribe('fastify.initialization', watchRoutes);
  desk = await startDesk(env, { tls: { ca: authority.cert } });
  unsubscribe('fastify.initialization', watchRoutes);
});
afterAll(() => Promise.all([desk.stop(), issuer.stop(), workloads.stop()]));

const ruleOf = (route: string) => RULES[route.replace(/^HEAD/, 'GET')];

/** Again before each request, since an admin who is let in retires the domain. */
async function setUpTeam() {
  await desk.publish('team', offering('a'));
  await desk.admin('POST', '/v1/domains/team/publishers', { json: { ...GITHUB.rule, issuer: workloads.url } });
}

it('has a rule for every route of the running app, and for no other', () => {
  expect(routes.filter((route) => !route.startsWith('HEAD')).toSorted()).toEqual(Object.keys(RULES).toSorted());
});

it.each(CALLERS)('%s is treated as: %s', async (_, standing, credentials) => {
  await setUpTeam();
  const options = await credentials();
  const isBadCertificate = standing === 'refused' && options.tls !== undefined && !options.token;
  const check = async (route: string) => {
    const [method, pattern] = route.split(' ');
    const rule = ruleOf(route);
    const path = pattern.replace(':org_id', 'team').replaceAll(/:\w+|\*/g, '1');
    const { status, headers } = await desk.call(method, path, options);
    const isRefused = status === 401 || status === 403;

    expect(status, route).toBeLessThan(500);
    expect(isRefused ? status : 'in', route).toBe(OUTCOMES[standing][rule]);
    expect(headers['www-authenticate']?.startsWith('Bearer ') ?? false, route).toBe(isRefused);
    const scope = /scope="([^"]*)"/.exec(headers['www-authenticate'] ?? '')?.[1];
    // No token, whatever its scope, makes up for a bad certificate.
    expect(scope, route).toBe(isRefused && !isBadCertificate ? NEEDED_SCOPE[rule] : undefined);
    if (method === 'DELETE' && !isRefused) await setUpTeam();
  };

  // Requests that change nothing go several at a time, which costs less.
  const isWrite = (route: string) => !/^(GET|HEAD) /.test(route) && OUTCOMES[standing][ruleOf(route)] === 'in';
  const others = routes.filter((route) => !isWrite(route));
  while (others.length > 0) await Promise.all(others.splice(0, 12).map(check));
  for (const route of routes.filter(isWrite)) await check(route);
});

it('records every write route in the audit log, when it is refused too', async () => {
  const writes = routes.filter(
    // Asking for a patch posts a file, and stores nothing.
    (route) => !/^(GET|HEAD) |\/patch$/.test(route) && !['open', 'viewer', 'reviewer'].includes(ruleOf(route)),
  );
  for (const route of writes) {
    const [method, pattern] = route.split(' ');
    const { headers } = await desk.call(method, pattern.replaceAll(/:\w+/g, 'team'));
    const [latest] = (await desk.admin('GET', '/v1/audit?limit=1')).json.events;
    expect(latest, route).toMatchObject({ outcome: 'refused', request_id: headers['x-request-id'] });
  }
});
