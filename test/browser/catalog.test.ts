import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { clipboardOf, expectSound, settled, useBrowser } from '../support/browser.js';
import { ADMIN_TOKEN, type Desk, startDesk } from '../support/desk.js';
import { example, publishHosted } from '../support/hosted.js';
import { mcpTool, startMcpServer } from '../support/mcp-server.js';

const open = useBrowser();
let desk: Desk;
beforeAll(async () => {
  desk = await startDesk();
  for (const team of ['appsec', 'networking-core', 'payments']) await publishHosted(desk, ...example(team));
});
afterAll(() => desk.stop());

it('leads from a search to a capability to its copied config, by keyboard', async () => {
  const page = await open(desk.url);
  await expectSound(page, 'home');
  expect(await page.locator('.team-card h3').allTextContents()).toEqual(['appsec', 'networking-core', 'payments']);

  await page.keyboard.press('/');
  await expect.poll(() => page.locator('input:focus').count()).toBe(1);
  await page.keyboard.type('refunding charges');
  await page.waitForURL('**/?q=refunding+charges');
  await expectSound(page, 'search');
  const rows = page.locator('.result');
  expect(await rows.first().locator('a mark').allTextContents()).toEqual(['refund', 'charge']);

  await page.getByLabel('Kind').selectOption('tool');
  await expect.poll(() => rows.locator('a').allTextContents()).toEqual(['refund_charge', 'find_charge', 'refund']);
  await page.reload();
  await settled(page);
  await page.getByRole('searchbox').focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
  await page.getByRole('heading', { name: 'refund_charge', level: 1 }).waitFor();

  await page.getByRole('link', { name: 'Cursor' }).click();
  await page.getByRole('button', { name: 'Copy Cursor configuration' }).click();
  expect(Object.values(JSON.parse(await clipboardOf(page)).mcpServers)).toMatchObject([
    { url: 'https://mcp.payments.internal/charges' },
  ]);

  await page.goBack();
  await expect.poll(() => page.getByRole('searchbox').inputValue()).toBe('refunding charges');
  expect(await page.getByLabel('Kind').inputValue()).toBe('tool');
});

it('opens the first result on an Enter that comes before the answer, and goes back to where the list was', async () => {
  const page = await open(desk.url, { viewport: { width: 375, height: 500 } });
  await page.getByRole('searchbox').pressSequentially('refund_charge\n');
  await page.getByRole('heading', { name: 'refund_charge', level: 1 }).waitFor();
  await page.goBack();
  await page.locator('.result').first().waitFor();
  expect(page.url()).toBe(`${desk.url}/?q=refund_charge`);

  await page.goto(`${desk.url}/teams`);
  const last = page.getByRole('link', { name: 'payments' });
  await last.scrollIntoViewIfNeeded();
  const scrolled = () => page.evaluate(() => scrollY);
  const top = await scrolled();
  expect(top).toBeGreaterThan(0);
  await last.click();
  await page.getByRole('heading', { name: 'MCP servers' }).waitFor();
  expect(await scrolled()).toBe(0);
  await page.goBack();
  await expect.poll(scrolled).toBe(top);
});

it('asks again by itself when told to come back later, and says when a list has become shorter', async () => {
  const page = await open(`${desk.url}/livez`);
  // With no stream, nothing but the wait can make it ask.
  await page.route('**/v1/changes*', (route) => route.abort());
  const json = { type: 'urn:frontdesk:problem:rate_limited', status: 429, code: 'rate_limited', detail: 'Too many.' };
  const refusal = { status: 429, json, contentType: 'application/problem+json', headers: { 'retry-after': '1' } };
  await page.route('**/v1/overview*', (route) => route.fulfill(refusal), { times: 1 });
  const statuses: number[] = [];
  page.on('response', (response) => response.url().includes('/v1/overview') && statuses.push(response.status()));
  await page.goto(`${desk.url}/overview?cursor=999`);
  await page.getByText('The list now ends before this page').waitFor();
  expect(statuses).toEqual([429, 200]);
});

it('says what to do when nothing matches, a page is missing or the registry is away', async () => {
  const page = await open(`${desk.url}/?q=100%25+%2541&org=appsec`);
  await expectSound(page, 'no-matches');
  expect(await page.getByRole('searchbox').inputValue()).toBe('100% %41');
  await page.getByRole('link', { name: 'Clear the filters' }).waitFor();

  await page.goto(`${desk.url}/no/such/page`);
  await page.getByRole('heading', { name: 'No such page' }).waitFor();
  await expectSound(page, 'no-such-page');
  await page.goto(`${desk.url}/teams/nobody`);
  await expectSound(page, 'not-found');
  await page.getByRole('alert').getByRole('link', { name: 'Search the catalog' }).waitFor();

  await page.goto(`${desk.url}/teams/No%20Id`);
  await page.getByRole('alert').getByRole('link', { name: 'Search the catalog' }).waitFor();

  await page.context().setOffline(true);
  await page.getByRole('link', { name: 'Overview' }).click();
  await page.getByText('The registry cannot be reached.').waitFor();
  await page.context().setOffline(false);
  await page.getByRole('table', { name: 'Findings' }).waitFor();
});

it('keeps a chosen theme', async () => {
  const page = await open(desk.url, { colorScheme: 'light' });
  const ground = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  const light = await ground();
  await page.getByRole('button', { name: 'Switch to the dark theme' }).click();
  await page.reload();
  await settled(page);
  expect(await ground()).not.toBe(light);
});

it('draws who needs whom, and leads from the drawing to a team', async () => {
  const skills = [{ name: 'pay', requires: ['mcp:payments/charges', 'skill:networking-core/open-port'] }];
  await desk.publish('constructor', { visibility: 'public', skills });
  const page = await open(`${desk.url}/graph`);
  await page.locator('.graph').waitFor();
  await expectSound(page, 'graph');
  expect((await page.locator('.arrow title').allTextContents()).toSorted()).toEqual([
    'constructor needs networking-core: 1 requirement',
    'constructor needs payments: 1 requirement',
    'networking-core needs appsec: 1 requirement',
  ]);

  await page.locator('.graph').getByRole('link', { name: 'networking-core' }).click();
  await page.getByRole('table', { name: 'Who needs it' }).getByText('skill:pay').waitFor();
  await expectSound(page, 'team-dependencies');
  await page.getByRole('link', { name: 'skill:appsec/threat-model' }).click();
  await page.getByRole('heading', { name: 'threat-model', level: 1 }).waitFor();

  await desk.publish('shares', { visibility: 'public', skills: [{ name: '50%/50%' }] });
  await desk.publish('holder', { visibility: 'public', skills: [{ name: 'a', requires: ['skill:shares/50%/50%'] }] });
  await page.goto(`${desk.url}/teams/holder/dependencies`);
  await page.getByRole('link', { name: 'skill:shares/50%/50%' }).click();
  await page.getByRole('heading', { name: '50%/50%', level: 1 }).waitFor();
});

it('shows an empty registry how to publish, and then its team and each change, with no reload', async () => {
  const server = await startMcpServer([mcpTool('plan')]);
  const empty = await startDesk({ FRONTDESK_PROBE_SECONDS: '1', FRONTDESK_EGRESS_ALLOW: '127.0.0.1/32' });
  onTestFinished(() => empty.stop());
  const page = await open(empty.url, { token: ADMIN_TOKEN });
  await expectSound(page, 'empty');
  await page.getByText(`publish library.yaml --url ${empty.url}`).waitFor();

  const tools = [{ name: 'plan', deprecated: { reason: 'It is slow.', replacement: 'apply' } }, { name: 'apply' }];
  await empty.publish('infra', { mcp_servers: { terraform: { endpoint: server.url, tools } } });
  await page.getByRole('link', { name: 'infra' }).waitFor();

  await page.getByRole('link', { name: 'Overview' }).click();
  const states = () => page.locator('td .badge').allTextContents();
  await expect.poll(states).toEqual(['drifting', 'deprecated']);
  await server.stop();
  await expect.poll(states).toContain('down');
  await expectSound(page, 'overview');
  await page.getByRole('link', { name: '1 down' }).click();
  await expect.poll(states).toEqual(['down']);
});
