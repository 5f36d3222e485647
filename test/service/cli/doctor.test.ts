import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { KEYS_PATH, SIGNATURE_PATH } from '#formats';
import { type Authority, createAuthority, type Issued, type IssueOptions } from '../../support/certificates.js';
import { recordingServer, workspace } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { ADMIN_TOKEN, type Desk, deskForTest, DOCUMENT, startDesk } from '../../support/desk.js';
import { dnsServer } from '../../support/dns-server.js';
import { freePort } from '../../support/free-port.js';
import { type Reply, send } from '../../support/http.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';

const DAY_MS = 86_400_000;
const NAMES = ['desk.test', 'pay.test', 'vault.test', 'idle.test', 'stray.test'];
const ZONE = NAMES.map((name) => `${name}. 1 IN A 127.0.0.1`).join('\n');
const PAY = { hosts: ['pay.test'], visibility: 'public', mcp_servers: { refunds: { endpoint: 'https://mcp.test/' } } };

type Sent = Pick<Reply, 'status' | 'headers'> & { bytes: Buffer | string };
type Pass = (changes?: Record<string, string | undefined>, path?: string) => Promise<Sent>;
type Route = (pass: Pass, path: string) => Sent | Promise<Sent>;

let authority: Authority;
let certificate: Issued;
let issuer: Issuer;
let desk: Desk;
let publicUrl: string;
let firstRevision: Reply;
let front: ReturnType<typeof createServer>;
/** What stands before the registry's own host. */
let frontRoute: Route | undefined;

/** A proxy to the registry that does what `route` says. */
const proxying =
  (route: () => Route | undefined, seen: IncomingMessage[] = []) =>
  async (request: IncomingMessage, response: ServerResponse) => {
    seen.push(request);
    const pass: Pass = (changes, path = request.url) => {
      const headers = Object.entries({ ...request.headers, ...changes }).filter(([, value]) => value);
      return send(desk.url + path, { headers: Object.fromEntries(headers) as Record<string, string> });
    };
    const { status, headers, bytes } = await (route()?.(pass, request.url!) ?? pass());
    const { 'content-length': _length, ...kept } = headers;
    response.writeHead(status, kept).end(bytes);
  };

async function ingress(route?: Route, tls: ServerOptions = {}) {
  const requests: IncomingMessage[] = [];
  const server = createServer(
    { ...certificate, ...tls },
    proxying(() => route, requests),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return { port, host: `pay.test:${port}`, requests };
}

async function doctor(line: string, more: Record<string, string> = {}, zone = ZONE) {
  const env = {
    FRONTDESK_URL: publicUrl,
    FRONTDESK_TOKEN: ADMIN_TOKEN,
    FRONTDESK_CA_FILE: authority.certFile,
    ...more,
  };
  const { address } = await dnsServer(zone);
  const result = await workspace({}, env).cli(`doctor ${line} --dns-server ${address}`.split(/ +/));
  const checks: Record<string, string>[] = line.includes('--json') ? result.json().checks : [];
  return {
    ...result,
    having: (wanted: string) => checks.flatMap(({ name, status }) => (status === wanted ? name : [])),
    said: Object.fromEntries(checks.map(({ name, status, seen, change }) => [name, `${status}: ${seen} ${change}`])),
  };
}

const page = (status: number, headers = {}, bytes = '<html>'): Sent => ({
  status,
  headers: { 'content-type': 'text/html', ...headers },
  bytes,
});
const without =
  (name: string): Route =>
  async (pass) => {
    const { status, headers, bytes } = await pass();
    delete headers[name];
    return { status, headers, bytes };
  };
const forDocument =
  (route: Route): Route =>
  (pass, path) =>
    path === DOCUMENT ? route(pass, path) : pass();
const stale = (headers = {}): Route =>
  forDocument(async (pass) => {
    const live = await pass();
    return live.status === 200
      ? { status: 200, headers: { ...live.headers, ...headers }, bytes: firstRevision.bytes }
      : live;
  });

beforeAll(async () => {
  [authority, issuer] = await Promise.all([createAuthority(), startIssuer()]);
  certificate = await authority.issue({ names: NAMES });
  front = createServer(
    certificate,
    proxying(() => frontRoute),
  );
  await once(front.listen(0, '127.0.0.1'), 'listening');
  publicUrl = `https://desk.test:${(front.address() as AddressInfo).port}`;
  const config = configured({ issuers: [{ issuer: issuer.url, audiences: ['frontdesk'] }] });
  desk = await startDesk({ FRONTDESK_PUBLIC_URL: publicUrl, ...config });
  await desk.publish('pay', PAY);
  firstRevision = await desk.document('pay');
  await desk.publish('pay', { ...PAY, description: 'Payments' });
  await desk.publish('shop', { hosts: ['shop.test'], visibility: 'public' });
  await desk.publish('vault', { ...PAY, hosts: ['vault.test'], visibility: 'internal' });
  await desk.admin('PUT', '/v1/domains/idle', { json: { hosts: ['idle.test'] } });
});
afterAll(async () => {
  front.close().closeAllConnections();
  await Promise.all([desk.stop(), issuer.stop()]);
});

it("passes a host that is set up well, and keeps the registry's token from it", async () => {
  const { host, requests } = await ingress();
  const result = await doctor(`${host} --json --token ${ADMIN_TOKEN}`);
  expect([result.code, result.having('warning'), result.having('skipped')]).toEqual([0, [], ['servers']]);
  expect(result.said.formats).toContain('All ');
  expect((await doctor(`${host} --json --direct`)).having('ok')).toEqual(
    expect.arrayContaining(['oauth', 'signature']),
  );
  expect(JSON.stringify(requests.map(({ headers }) => headers))).not.toContain(ADMIN_TOKEN);
});

it.each<[string, Route, string, RegExp]>([
  ["the team's own page", () => page(200), 'routing', /^failed: .*200 \(text\/html\).*extraTeamHosts/],
  ['a foreign 404', () => page(404, {}, '{"code":"domain_not_found","detail":"x"}'), 'routing', /not from Frontdesk/],
  ['a login', () => page(302, { location: '/login?state=1' }), 'routing', /^failed: .*\/login, .*Exempt/],
  ['no backend', () => page(503), 'routing', /^failed: .*pods are ready/],
  ['an inner Host', (pass) => pass({ host: 'frontdesk:8080' }), 'routing', /^failed: .*another Host/],
  ["the registry's Host", (pass) => pass({ host: 'desk.test' }), 'routing', /^failed: .*list of domains/],
  ["another team's Host", (pass) => pass({ host: 'shop.test' }), 'routing', /^failed: .*of shop, and not of pay/],
  ['no Authorization', (pass) => pass({ authorization: undefined }), 'authorization', /^failed: .*pass the Auth/],
  ['no challenge', without('www-authenticate'), 'authorization', /^warning: .*WWW-Authenticate/],
  ['no ETag', without('etag'), 'etag', /^warning: .*no ETag/],
  ['no If-None-Match', (pass) => pass({ 'if-none-match': undefined }), 'etag', /^warning: If-None-Match got 200/],
  ['an old copy', stale(), 'revision', /^failed: .*revision 1, and the registry has 2/],
  ['a copy that is still fresh', stale({ age: '5' }), 'revision', /^warning: .*30 seconds/],
  ['a Host without its port', (pass) => pass({ host: 'pay.test' }), 'oauth', /^failed: .*discard it/],
  [
    'no signature route',
    (pass, path) => (path === SIGNATURE_PATH ? page(200) : pass()),
    'signature',
    /^warning: .*jws/,
  ],
  [
    'a changed document',
    forDocument(async (pass) => {
      const { status, headers, bytes } = await pass();
      return { status, headers, bytes: bytes.toString().replace('Payments', 'Other') };
    }),
    'signature',
    /^failed: .*byte for byte/,
  ],
  [
    "the chart's default paths",
    (pass, path) => ([DOCUMENT, SIGNATURE_PATH, KEYS_PATH].includes(path) ? pass() : page(200)),
    'formats',
    /^ok: (\d+) of \1 .*teamPaths/,
  ],
])('explains %s', async (_, route, check, words) => {
  const { code, said, having } = await doctor(`${(await ingress(route)).host} --json`);
  expect(said[check]).toMatch(words);
  expect([code, having('failed')]).toEqual(said[check]!.startsWith('failed') ? [1, [check]] : [0, []]);
});

it.each<[Partial<IssueOptions>, RegExp]>([
  [{ expired: true }, /^failed: The certificate expired at/],
  [{ notBefore: new Date(Date.now() - 85 * DAY_MS) }, /^warning: .*expires soon/],
  [{ notBefore: new Date(Date.now() + DAY_MS / 2) }, /^failed: .*not valid yet/],
  [{ names: ['other.test'] }, /^failed: .*not for pay.test, but for other.test/],
])('explains a certificate: case %#', async (options, words) => {
  const { host } = await ingress(undefined, await authority.issue({ names: NAMES, ...options }));
  expect((await doctor(`${host} --json`)).said.tls).toMatch(words);
});

it('explains an unknown CA, a demand for a client certificate, and a port without TLS', async () => {
  const stranger = await (await createAuthority()).issue({ names: NAMES });
  const unknown = await ingress(undefined, stranger);
  expect((await doctor(`${unknown.host} --json --direct --token secret`)).said.tls).toMatch(
    /^failed: .*FRONTDESK_CA_FILE/,
  );
  expect(unknown.requests).toEqual([]);

  for (const maxVersion of ['TLSv1.2', 'TLSv1.3'] as const) {
    const { host } = await ingress(undefined, { requestCert: true, ca: authority.cert, maxVersion });
    const showing = async ({ certFile = '', keyFile = '' }) =>
      (await doctor(`${host} --json --direct`, { FRONTDESK_CERT_FILE: certFile, FRONTDESK_KEY_FILE: keyFile })).said
        .tls;
    expect(await showing({})).toMatch(/^failed: .*demands a client certificate/);
    expect(await showing(stranger)).toMatch(/^failed: .*when shown the certificate/);
    expect(await showing(certificate)).toMatch(/^ok/);
  }
  const plain = await recordingServer(() => ({}));
  expect((await doctor(`pay.test:${plain.port} --json`)).said.tls).toMatch(/^failed: .*does not speak TLS/);
});

it('skips what depends on a failure, and goes on through the registry', async () => {
  const unnamed = await doctor('shop.test --json');
  expect([unnamed.code, unnamed.having('failed')]).toEqual([1, ['dns']]);
  expect(unnamed.said.tls).toContain('skipped: It depends on the dns check');
  expect(unnamed.having('ok')).toEqual(['registry', 'token', 'domain', 'access', 'links', 'oauth', 'signature']);
  expect((await doctor(`pay.test:${await freePort()} --json`)).said.connection).toMatch(/^failed: .*is refused/);

  const { host } = await ingress();
  const halfDead = await doctor(`${host} --json`, {}, `pay.test. 1 IN A 127.0.0.2\n${ZONE}`);
  expect([halfDead.code, halfDead.said.connection]).toEqual([0, expect.stringMatching(/^warning: .*127.0.0.2/)]);
});

it('tells a host that is not granted from one that is not published, or is granted to another', async () => {
  const { port } = await ingress();
  const domainOf = async (line: string) => (await doctor(`${line} --json`)).said.domain;
  expect(await domainOf(`stray.test:${port}`)).toMatch(/^failed: .*domain grant ORG_ID stray.test/);
  expect(await domainOf(`idle.test:${port}`)).toMatch(/^failed: .*idle, which has not published/);
  expect(await domainOf(`pay.test:${port} --org-id shop`)).toMatch(/^failed: .*belongs to pay/);
  expect(await doctor('pay')).toMatchObject({ code: 2, stderr: expect.stringContaining('Give its host: pay.test') });
  expect((await doctor(`stray.test:${port} --json --direct`)).said.routing).toMatch(/^failed: .*no domain at/);
});

it('accepts a domain with nothing public, and explains a refused token', async () => {
  const host = `vault.test:${(await ingress()).port}`;
  const anonymous = await doctor(`${host} --json`, { FRONTDESK_TOKEN: '' });
  expect([anonymous.code, anonymous.said.access]).toEqual([0, expect.stringMatching(/^ok: Nothing is public/)]);
  const swapped = await ingress((pass) => pass({ host: 'vault.test' }));
  expect((await doctor(`${swapped.host} --json`)).said.revision).toMatch(/^failed: .*401, and the registry 200/);
  expect(anonymous.said.domain).toMatch(/^ok: .*may see nothing/);

  const weak = await issuer.sign({ scope: 'publish:pay' });
  const direct = async (token: string) => (await doctor(`${host} --json --direct --token ${token}`)).said;
  expect((await direct(ADMIN_TOKEN)).signature).toMatch(/^ok: The document verifies/);
  expect((await direct('wrong')).access).toMatch(/^failed: .*invalid_token/);
  expect((await direct(weak)).access).toMatch(/^failed: .*Get the scope catalog:read/);
  expect((await doctor(`${host} --json`, { FRONTDESK_TOKEN: weak })).said.token).toMatch(/^warning: .*catalog:read/);
  expect((await doctor(`${host} --json`, { FRONTDESK_TOKEN: 'wrong' })).having('failed')).toEqual(['token']);
});

it('checks the registry itself, and exits with 3 if it is away', async () => {
  const result = await doctor('--json');
  expect([result.code, result.having('warning'), result.having('skipped')]).toEqual([0, ['domains'], ['servers']]);
  expect(result.said.domains).toContain('Not yet published: idle');
  expect((await doctor('--json', { FRONTDESK_URL: desk.url })).code).toBe(0);
  const inner = await doctor('--json', { FRONTDESK_URL: `https://stray.test:${(await ingress()).port}` });
  expect([inner.code, inner.said.routing]).toEqual([0, expect.stringMatching(/^warning: .*FRONTDESK_PUBLIC_URL/)]);

  const away = { FRONTDESK_URL: `http://127.0.0.1:${await freePort()}` };
  const [own, team] = [await doctor('--json', away), await doctor(`${(await ingress()).host} --json`, away)];
  expect([own.code, own.having('failed'), team.code, team.having('failed')]).toEqual([
    3,
    ['connection'],
    3,
    ['registry'],
  ]);
  const other = await doctor('--json', { FRONTDESK_URL: (await recordingServer(() => ({}))).url });
  expect([other.code, other.having('failed')]).toEqual([1, ['registry']]);
});

it('follows a challenge to an issuer that has another name, or does not answer', async () => {
  onTestFinished(() => (frontRoute = undefined));
  const { host } = await ingress();
  const naming = async (named: string) => {
    frontRoute = async (pass) => {
      const { status, headers, bytes } = await pass();
      return { status, headers, bytes: bytes.toString().replace(issuer.url, named) };
    };
    return (await doctor(`${host} --json`)).said.oauth;
  };
  expect(await naming(`${issuer.url}/`)).toMatch(/^failed: .*calls itself/);
  expect(await naming(`http://127.0.0.1:${await freePort()}`)).toMatch(/^failed: .*was not read/);
  expect(await naming('https://nowhere.test')).toMatch(/^failed: .*was not read/);
});

it('expects no DNS of a local registry, and finds its links wrong behind a real host', async () => {
  const env = { FRONTDESK_PROBE_SECONDS: '3600', FRONTDESK_EGRESS_ALLOW: '127.0.0.1' };
  const local = await deskForTest({ PORT: String(await freePort()), ...env });
  const [closed, barred] = [`http://127.0.0.1:${await freePort()}/`, `http://127.0.0.2:${await freePort()}/`];
  await local.publish('pay', { ...PAY, mcp_servers: { refunds: { endpoint: closed }, ledger: { endpoint: barred } } });
  await local.admin('POST', '/v1/domains/pay/refresh');

  const trial = await doctor('pay.test', { FRONTDESK_URL: local.url }, '');
  expect(trial.code).toBe(0);
  expect(trial.stdout).toMatch(/^warning +dns +pay.test has no address in DNS, as is usual with the demo/m);
  expect(trial.stdout).toMatch(/^ok +signature/m);
  expect(trial.stdout).toMatch(/^warning +servers .*Down: refunds.*Blocked: ledger/m);
  expect((await doctor('--json', { FRONTDESK_URL: local.url })).said.servers).toContain('Down: pay/refunds');
  const named = await doctor(`http://pay.test:${new URL(local.url).port} --json`, { FRONTDESK_URL: local.url });
  expect(named.said.links).toMatch(/^failed: Links point at http:\/\/127.0.0.1.*FRONTDESK_PUBLIC_URL/);
});

it('checks a static site, which has no tokens or routes', async () => {
  const { cli, read } = workspace({ 'library.yaml': JSON.stringify({ org_id: 'pay', ...PAY }) });
  await cli('key generate key.pem');
  await cli('compile --out site --sign-key key.pem');
  const { host } = await ingress((_, path) => page(200, { 'content-type': 'application/json' }, read(`site${path}`)));
  const { code, said, having } = await doctor(`${host} --json --direct`);
  expect([code, having('warning')]).toEqual([0, ['etag']]);
  expect([said.authorization, said.signature]).toEqual([
    expect.stringMatching(/^skipped/),
    expect.stringMatching(/^ok/),
  ]);
});

it('gives up on a host that never answers', async () => {
  const { url } = await recordingServer(() => {});
  expect((await doctor(`${url} --json --direct --timeout 1`)).stdout).toMatch(/no answer came in time|times out/);
});

it("keeps a host's text short and printable, whatever its types", async () => {
  const org_id = `\u001B[2J\n::error::${'x'.repeat(5000)}`;
  const document = { org_id, mcp_servers: { a: null, b: { status: 'down', status_reason: {} } }, skills: [null, 1] };
  const { url } = await recordingServer(() => document);
  const { code, stdout } = await doctor(`${url} --direct`);
  expect([code, stdout.includes('\u001B'), /^::/m.test(stdout), stdout.length < 3000]).toEqual([0, false, false, true]);
  expect(stdout).toContain(String.raw`the document of \u001b[2J`);
  for (const line of [`${url}/some/path`, '--direct', 'ftp://pay.test']) expect((await doctor(line)).code).toBe(2);
});
