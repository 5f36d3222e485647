import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Locator, Page } from 'playwright-core';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { expectSound, useBrowser } from '../support/browser.js';
import { ADMIN_TOKEN, type Desk, DOCUMENT, startDesk } from '../support/desk.js';
import { offering } from '../support/manifests.js';

const open = useBrowser();
let desk: Desk;

/** A peer's host and a webhook's receiver. */
const site = { url: '', status: 200, document: '', posts: [] as { body: string; headers: any }[] };
const server = createServer(async (request, response) => {
  const body = Buffer.concat(await request.toArray()).toString();
  if (request.method === 'POST') site.posts.push({ body, headers: request.headers });
  response.writeHead(site.status, { 'content-type': 'application/json' }).end(site.document);
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  desk = await startDesk();
  await desk.publish('billing', offering('refund'));
});
afterAll(async () => {
  await desk.stop();
  server.close().closeAllConnections();
});

const read = async (path: string) => (await desk.admin('GET', path)).json;
const press = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true }).click();
const follow = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).click();
const see = (within: Page | Locator, text: string | RegExp) => within.getByText(text).first().waitFor();
const item = (page: Page, text: string) => page.locator('li, tr').filter({ hasText: text });

/** Fills the open dialog's fields, by name, and submits it. */
async function submit(page: Page, fields: Record<string, string> = {}) {
  for (const [name, value] of Object.entries(fields)) await page.locator(`dialog [name=${name}]`).fill(value);
  await page.locator('dialog button').last().click();
}

async function act(page: Page, button: string, fields?: Record<string, string>, within: Page | Locator = page) {
  await press(within, button);
  await submit(page, fields);
  await page.locator('dialog').waitFor({ state: 'detached' });
}

async function takeSecret(page: Page) {
  const secret = await page.getByRole('group', { name: 'Secret' }).innerText();
  await press(page, 'I have copied it');
  await page.getByText(secret).waitFor({ state: 'detached' });
  return secret;
}

it('takes a domain from its creation, through hosts, demands and publishers, to its retirement', async () => {
  const page = await open(`${desk.url}/admin`, { token: ADMIN_TOKEN });
  await press(page, 'New domain');
  await submit(page, { org_id: 'payments', hosts: 'not/a/host' });
  await see(page.getByRole('alert'), 'is not a host name');
  await submit(page, { hosts: 'api.payments.test, old.payments.test' });
  await act(page, 'Grant a host', { host: 'new.payments.test' });
  await act(page, 'Revoke', {}, item(page, 'old.payments.test'));
  expect((await read('/v1/domains/payments')).granted_hosts).toEqual(['api.payments.test', 'new.payments.test']);

  await desk.publish('payments', { ...offering('charge'), hosts: ['api.payments.test'] });
  await act(page, 'Turn on', {}, item(page, 'Require approval'));
  await act(page, 'Turn on', {}, item(page, 'Require a certificate'));
  await see(page, 'Reading this needs a client certificate');
  await act(page, 'Turn off', {}, item(page, 'Require a certificate'));
  await see(item(page, 'Require approval'), /^on$/);
  await expectSound(page, 'admin-domain');

  await follow(page, 'Domains');
  await see(page, 'billing');
  await expectSound(page, 'admin-domains');
  await follow(page, 'Trusted publishers');
  await page.getByLabel('Filter domains').fill('new.pay');
  await item(page, 'billing').waitFor({ state: 'detached' });
  await expectSound(page, 'admin-publisher-domains');
  await follow(page, 'payments');
  await press(page, 'Trust a publisher');
  await submit(page, { repository: 'acme/payments', repository_id: 'payments', ref: 'main', issuer: site.url });
  await see(page.getByRole('alert'), 'numeric id');
  await expectSound(page, 'admin-trust-form');
  await submit(page, { repository_id: '42' });
  await press(page, 'Trust a publisher');
  await page.getByLabel('Where the job runs').selectOption('kubernetes');
  await submit(page, { namespace: 'pay', service_account: 'publisher', uid: 'u-1', issuer: site.url });
  await see(item(page, 'Kubernetes'), 'u-1');
  await expectSound(page, 'admin-publishers');
  await act(page, 'Remove', {}, item(page, 'Kubernetes'));
  expect((await read('/v1/domains/payments/publishers')).publishers).toMatchObject([
    { rule: { provider: 'github', repository_id: '42', ref: 'refs/heads/main' } },
  ]);

  await desk.publish('shop', {
    skills: [{ name: 'sell', description: 'Sells.', requires: ['skill:payments/charge'] }],
  });
  await page.goto(`${desk.url}/admin/domains/payments`);
  await press(page, 'Retire this domain');
  await submit(page);
  await see(page, 'is required by skill:sell of shop');
  await expectSound(page, 'admin-retire');
  await page.getByLabel('Retire it anyway').check();
  await submit(page);
  await page.waitForURL('**/admin/domains');
  expect((await read('/v1/domains/payments')).code).toBe('domain_not_found');
});

it('shows a token once, revokes it, audits that, and turns others away', async () => {
  const page = await open(`${desk.url}/admin/tokens`, { token: ADMIN_TOKEN });
  await act(page, 'New token', {
    name: 'deployer',
    scopes: 'catalog:read publish:billing',
    groups: 'Site ops\nappsec',
  });
  await see(item(page, 'deployer'), /in (3 months|90 days)/);
  await expectSound(page, 'admin-tokens');
  const token = await takeSecret(page);
  const whoami = () => desk.call('GET', '/v1/whoami', { token });
  expect((await whoami()).json).toMatchObject({
    scopes: ['catalog:read', 'publish:billing'],
    groups: expect.arrayContaining(['Site ops', 'appsec']),
  });
  await act(page, 'Revoke', {}, item(page, 'deployer'));
  await see(item(page, 'deployer'), 'revoked');
  expect((await whoami()).status).toBe(401);

  await Promise.all(Array.from({ length: 52 }, () => desk.call('DELETE', '/v1/domains/billing')));
  await expect.poll(async () => (await read('/v1/domains/billing/audit?outcome=refused')).events.length).toBe(52);
  await follow(page, 'Audit log');
  await follow(page, 'Next page');
  await item(page, 'token.revoke').locator('summary').click();
  await see(item(page, 'token.revoke'), 'deployer');
  await expectSound(page, 'admin-audit');
  await page.getByRole('textbox', { name: 'Domain' }).fill('billing');
  await page.getByRole('combobox').selectOption('refused');
  await follow(page, 'Next page');
  await expect.poll(() => page.locator('tbody tr').count()).toBe(2);

  await press(page, 'Sign out');
  await see(page, 'needs the scope admin');
  await expectSound(page, 'admin-refused');
});

it('adds, syncs and removes a peer, and follows a webhook from its secret to its deletion', async () => {
  site.document = (await desk.document('billing')).text.replaceAll('billing', 'partner');
  const page = await open(`${desk.url}/admin/peers`, { token: ADMIN_TOKEN });
  await press(page, 'Add a peer');
  await page.getByLabel('Who sees its entries').selectOption('restricted');
  await page.getByText('Format, filters and signatures').click();
  await expectSound(page, 'admin-peer-form');
  await submit(page, { url: site.url + DOCUMENT, name: 'friend', scopes: 'partners' });
  await see(page, 'pending');
  await press(page, 'Sync now');
  await see(page, '1 domain, 1 entry');
  await see(page, 'only partners');
  await see(page, 'Synced: 1 domain added or changed');
  site.status = 410;
  await press(page, 'Sync now');
  await see(page, 'It cannot be read');
  await expectSound(page, 'admin-peers');
  await follow(page, 'Catalog');
  await follow(page, 'partner');
  await see(page, 'The peer cannot be read now');
  await expectSound(page, 'peer-team');
  await follow(page, 'Admin');
  await follow(page, 'Peers');
  await act(page, 'Remove');
  await see(page, 'No peers');

  await follow(page, 'Webhooks');
  await press(page, 'New webhook');
  await page.getByLabel('domain.published').check();
  await expectSound(page, 'admin-webhook-form');
  await submit(page, { url: `${site.url}/hook`, domains: 'billing' });
  const first = await takeSecret(page);
  await desk.publish('billing', offering('refund', 'invoice'));
  await expect.poll(async () => (await read('/v1/webhooks')).webhooks[0].disabled_at).toBeDefined();
  await page.reload();
  await see(page, 'when the receiver answered 410');
  await expectSound(page, 'admin-webhooks');
  site.status = 200;
  await press(page, 'Enable');
  await page.getByText('when the receiver answered 410').waitFor({ state: 'detached' });
  await act(page, 'Rotate secret');
  const second = await takeSecret(page);
  expect(second).not.toBe(first);

  await follow(page, 'Deliveries');
  await act(page, 'Resend', {}, item(page, 'HTTP 410'));
  await expect.poll(() => press(page, 'Refresh').then(() => item(page, 'delivered').count())).toBe(1);
  await expectSound(page, 'admin-deliveries');
  const events = [first, second].map((secret, at) =>
    new Webhook(secret).verify(site.posts[at].body, site.posts[at].headers),
  );
  expect(events).toMatchObject([{ type: 'domain.published' }, { type: 'domain.published' }]);
  await follow(page, 'Webhooks');
  await act(page, 'Delete');
  await see(page, 'No webhooks');
});
