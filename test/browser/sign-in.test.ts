import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { expectSound, useBrowser } from '../support/browser.js';
import { createAuthority } from '../support/certificates.js';
import { configured } from '../support/config.js';
import { type Desk, startDesk } from '../support/desk.js';
import { NETWORKING } from '../support/manifests.js';
import { type OidcProvider, startProvider } from '../support/oidc-provider.js';

const TEAM = '/teams/networking-core';
const open = useBrowser();
let desk: Desk;
let provider: OidcProvider;
let unlisted: OidcProvider;
let allowed: string[];

beforeAll(async () => {
  [provider, unlisted] = await Promise.all([1, 2].map(() => startProvider({ tokensElsewhere: true })));
  const login = { client_id: 'cli', web_client_id: 'web' };
  desk = await startDesk(
    configured({
      issuers: [
        { issuer: provider.url, audiences: 'frontdesk', login: { ...login, web_origins: provider.tokenOrigin } },
        { issuer: unlisted.url, audiences: 'frontdesk', login },
      ],
      proxies: { addresses: ['127.0.0.1'], certificate: { format: 'rfc9440' } },
      grants: [
        { issuer: provider.url, groups: ['staff'] },
        { san: 'reader.corp.internal', scopes: ['catalog:read'] },
      ],
    }),
  );
  provider.allowPage(`${desk.url}/sign-in`);
  allowed = [provider.url, provider.tokenOrigin, unlisted.url];
  await desk.publish('networking-core', NETWORKING);
});
afterAll(() => Promise.all([desk.stop(), provider.stop(), unlisted.stop()]));

const press = (page: Page, name: string) => page.getByRole('button', { name }).click();
const visit = (page: Page, { url } = provider) => press(page, `Sign in at ${new URL(url).host}`);
const alerted = (page: Page, text: string) => page.getByRole('alert').filter({ hasText: text }).waitFor();
const stored = (page: Page) => page.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }]));
const tokenRequests = () => provider.paths.filter((path) => path === '/token').length;

/** Of the team's servers, `terraform` is public and `runbooks` internal. */
async function expectInternal(page: Page, isShown: boolean) {
  const entry = (name: string) => page.getByRole('main').getByText(name).first();
  await entry('runbooks').waitFor({ state: isShown ? 'visible' : 'detached' });
  await entry('terraform').waitFor();
  expect(await entry('runbooks').isVisible()).toBe(isShown);
}

async function signInAsAda(page: Page) {
  await visit(page);
  await page.locator('[name=login]').fill('ada');
  await page.locator('[name=password]').fill('any');
  await press(page, 'Sign-in');
  await press(page, 'Continue');
}

/** Moves the page's clock past the life of an access token, and has it ask the registry. */
async function comeBackLater(page: Page) {
  await page.evaluate(() => {
    const { now } = Date;
    Date.now = () => now() + 601_000;
  });
  await page.getByRole('link', { name: 'Catalog', exact: true }).click();
  await page.goBack();
}

it('reveals an internal entry through the issuer, renews the token, and hides the entry on signing out', async () => {
  const page = await open(desk.url + TEAM, { allowed });
  await expectInternal(page, false);
  await page.getByRole('banner').getByRole('link', { name: 'Sign in' }).click();
  await expectSound(page, 'sign-in');
  await signInAsAda(page);
  await expectInternal(page, true);
  expect(page.url()).toBe(desk.url + TEAM);
  expect(provider.paths.find((path) => path.startsWith('/auth?'))).toMatch(/client_id=web.*code_challenge_method=S256/);

  await page.getByRole('link', { name: 'Signed in as ada' }).click();
  await expectSound(page, 'signed-in');
  expect(await page.locator('dl').first().innerText()).toMatch(/#ada.*catalog:read.*staff/s);
  await page.goto(desk.url + TEAM);
  await expectInternal(page, true);

  const before = await stored(page);
  const asked: string[] = [];
  page.on('request', (request) => asked.push(new URL(request.url()).pathname));
  await page.route(`${provider.tokenOrigin}/token`, (route) => route.abort());
  await comeBackLater(page);
  await alerted(page, 'cannot be reached');
  await page.unrouteAll();
  await press(page, 'Try again');
  await expectInternal(page, true);
  expect(tokenRequests()).toBe(2);
  expect(await stored(page)).not.toBe(before);
  // A new client would have opened a new stream.
  expect(asked).not.toContain('/v1/changes');

  // The registry can refuse a token that the page still takes for fresh.
  const headers = { authorization: 'Bearer outdated' };
  await page.route('**/v1/domains/networking-core', (route) => route.continue({ headers }), { times: 1 });
  await page.reload();
  await expectInternal(page, true);
  expect(tokenRequests()).toBe(3);

  await press(page, 'Sign out');
  await expectInternal(page, false);
  expect(await stored(page)).toBe('[{},{}]');
  await expect.poll(() => provider.paths).toContain('/token/revocation');
});

it('signs in and finds its way behind a proxy that takes a path prefix off', async () => {
  const strays: string[] = [];
  const proxy = createServer(({ url = '', headers }, response) => {
    if (!url.startsWith('/desk/')) return void (strays.push(url), response.writeHead(404).end());
    const asked = forward(desk.url + url.slice('/desk'.length), { headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    );
    response.on('close', () => asked.destroy());
    asked.on('error', () => response.destroy()).end();
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close().closeAllConnections());
  const base = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}/desk`;
  provider.allowPage(`${base}/sign-in`);

  const page = await open(`${base}/`, { allowed });
  await page.getByRole('link', { name: 'networking-core' }).click();
  await page.getByRole('banner').getByRole('link', { name: 'Sign in' }).click();
  await signInAsAda(page);
  await expectInternal(page, true);
  expect(page.url()).toBe(base + TEAM);
  await page.reload();
  await page.getByRole('link', { name: 'runbooks', exact: true }).click();
  expect(await page.getByRole('group', { name: 'connect command' }).innerText()).toContain(`--url ${base}`);
  expect(strays).toEqual([]);
});

it('says why a sign-in at the issuer failed, or has ended', async () => {
  const page = await open(`${desk.url}/sign-in?code=stray&state=stray`, { allowed });
  await alerted(page, 'was not started in this tab');
  expect(page.url()).toBe(`${desk.url}/sign-in`);
  await visit(page, unlisted);
  await alerted(page, `may not call ${unlisted.tokenOrigin}`);

  const asked = tokenRequests();
  for (const [name, wrong] of Object.entries({ state: 'another', iss: unlisted.url })) {
    const [request] = await Promise.all([page.waitForRequest(/\/auth\?/), visit(page)]);
    await page.locator('[name=login]').waitFor();
    const state = new URL(request.url()).searchParams.get('state')!;
    await page.goto(
      `${desk.url}/sign-in?${new URLSearchParams({ code: 'x', state, iss: provider.url, [name]: wrong })}`,
    );
    await alerted(page, `unexpected "${name}"`);
  }
  expect(tokenRequests()).toBe(asked);

  await page.goto(`${desk.url}/sign-in?next=${TEAM}`);
  await visit(page);
  await page.getByText('Cancel').click();
  await alerted(page, 'access_denied');
  await signInAsAda(page);
  await expectInternal(page, true);

  const token = /"refreshToken\\":\\"([^\\]+)/.exec(await stored(page))![1];
  const body = new URLSearchParams({ client_id: 'web', token });
  await fetch(`${provider.url}/token/revocation`, { method: 'POST', body });
  await comeBackLater(page);
  await page.getByText('Your sign-in has ended. The issuer did not renew it.').waitFor();
  await expectInternal(page, false);
});

it('keeps an API token through an outage, and falls back to the public view once it is revoked', async () => {
  const { id, token } = (await desk.admin('POST', '/v1/tokens', { json: { name: 'bo', scopes: ['catalog:read'] } }))
    .json;
  const page = await open(`${desk.url}/sign-in?next=//other.test/teams`);
  await page.getByLabel('API token').fill('wrong');
  await page.keyboard.press('Enter');
  await alerted(page, 'unknown or was revoked');
  await page.getByLabel('API token').fill(token);
  await page.keyboard.press('Enter');
  await page.waitForURL(`${desk.url}/`);

  await page.route('**/v1/**', (route) => route.abort());
  await page.goto(desk.url + TEAM);
  await alerted(page, 'cannot be reached');
  await page.unrouteAll();
  await page.reload();
  await expectInternal(page, true);

  await desk.admin('DELETE', `/v1/tokens/${id}`);
  await page.getByText('Your sign-in has ended. The API token is unknown or was revoked.').waitFor();
  await expectInternal(page, false);
  expect(await page.getByRole('alert').count()).toBe(0);
  expect(await stored(page)).toBe('[{},{}]');
  await expectSound(page, 'sign-in-ended');
});

it('works in a browser that forbids storage, on plain HTTP, and with a certificate alone', async () => {
  const page = await open(`${desk.url}/sign-in?next=${TEAM}`, { allowed });
  await page.addInitScript(() =>
    Object.defineProperty(window, 'sessionStorage', {
      get() {
        throw new DOMException('Access is denied', 'SecurityError');
      },
    }),
  );
  await page.reload();
  await visit(page);
  await alerted(page, 'needs storage');

  await page.addInitScript(() => Reflect.deleteProperty(Crypto.prototype, 'subtle'));
  await page.reload();
  await page.getByText('Signing in at the issuer needs HTTPS').waitFor();
  await page.getByLabel('API token').fill(await desk.token(['catalog:read']));
  await page.keyboard.press('Enter');
  await expectInternal(page, true);

  const { cert } = await (await createAuthority()).issue({ names: ['reader.corp.internal'] });
  await page.setExtraHTTPHeaders({ 'client-cert': `:${cert.replaceAll(/-----.*?-----|\s/g, '')}:` });
  await page.reload();
  await page.getByRole('link', { name: 'Signed in as reader.corp.internal' }).waitFor();
  await expectInternal(page, true);
  expect(await page.getByRole('button', { name: 'Sign out' }).count()).toBe(0);
});
