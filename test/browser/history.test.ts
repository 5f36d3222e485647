import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { FrontdeskClient } from '#client';
import { expectSound, useBrowser } from '../support/browser.js';
import { type Desk, startDesk } from '../support/desk.js';
import { offering, skillNames } from '../support/manifests.js';

const open = useBrowser();
let desk: Desk;

beforeAll(async () => {
  desk = await startDesk();
});
afterAll(() => desk.stop());

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true });
const confirm = (page: Page, name: string) =>
  page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
const shows = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();
const served = async (orgId: string) => (await desk.document(orgId)).json;
const clientWith = (token: string) => new FrontdeskClient({ url: desk.url, token });

function terraform(description: string, required: string[]) {
  const input_schema = { type: 'object', properties: { workspace: { type: 'string' } }, required };
  return {
    terraform: { endpoint: 'https://mcp.net.example/tf', tools: [{ name: 'plan', description, input_schema }] },
  };
}

it('rolls back, after a publish in between and with consent to strand another team', async () => {
  const first = { ...offering('greet', 'wave'), mcp_servers: terraform('Show what a change would do.', []) };
  const mcp_servers = terraform('Show what a Terraform change would do.', ['workspace']);
  const many = Array.from({ length: 60 }, (_, n) => `skill-${n}`);
  await desk.publish('net', first);
  await desk.publish(
    'net',
    { ...offering('greet', 'open-port'), mcp_servers },
    { query: `commit=${'3f9c2a71'.repeat(5)}` },
  );
  await desk.publish('shop', { visibility: 'public', skills: [{ name: 'sell', requires: ['skill:net/open-port'] }] });

  const page = await open(`${desk.url}/teams/net/history`);
  await shows(page, 'You need the scope publish:net');
  await expectSound(page, 'history-visitor');
  await page.getByRole('main').getByRole('link', { name: 'Sign in' }).click();
  await page.getByLabel('API token').fill(await desk.token(['publish:net'], { name: 'ada' }));
  await page.keyboard.press('Enter');

  await link(page, 'Revision 2').click();
  const entries = page.getByRole('list', { name: 'Changes' }).getByRole('listitem');
  await shows(page, '2 breaking');
  expect(await entries.getByRole('heading').allTextContents()).toEqual([
    'skill:wave',
    'mcp:terraform',
    'skill:open-port',
  ]);
  expect(await entries.nth(1).textContent()).toMatch(/plan input schema now requires workspace Breaking/);
  expect(await entries.nth(1).locator('ins').last().textContent()).toBe('Terraform ');
  await expectSound(page, 'revision');

  await link(page, 'Older').click();
  await button(page, 'Roll back to this revision').click();
  await page.getByLabel('I accept 1 breaking change.').check();
  await desk.publish('net', { ...offering('greet', 'open-port', ...many), mcp_servers });
  await confirm(page, 'Roll back');
  await shows(page, 'The live revision changed meanwhile');
  await page.getByLabel('I accept 61 breaking changes.').check();
  await confirm(page, 'Roll back');
  await shows(page, 'skill:open-port is required by skill:sell of shop');
  expect((await served('net')).revision).toBe(3);
  await expectSound(page, 'rollback');
  await page.getByLabel('Go ahead, although this breaks other teams.').check();
  await confirm(page, 'Roll back');
  await shows(page, 'Rolled back: this content is now live as revision 4');
  const document = await served('net');
  expect([document.revision, skillNames(document)]).toEqual([4, ['greet', 'wave']]);
  expect(document.mcp_servers.terraform.tools[0].description).toBe('Show what a change would do.');

  await button(page, 'Roll back to this revision').click();
  await shows(page, '0 changes');
  await confirm(page, 'Roll back');
  await shows(page, 'Nothing changed: this content is already live');

  await link(page, 'revision 4').click();
  await shows(page, '50 of 64 changes are shown');
  await button(page, 'Show more').click();
  await shows(page, 'skill:wave');
  await page.getByLabel('Filter the changes').fill('skill-59');
  await shows(page, 'The filters hide 63 changes');
  expect(await entries.count()).toBe(1);
  await page.getByLabel('Changes from revision').fill('1');
  await button(page, 'Compare').click();
  await shows(page, 'No differences');
  expect(new URL(page.url()).search).toBe('?q=skill-59&from=1');

  await link(page, 'All revisions').click();
  await shows(page, 'Revision 4 live rollback to 1');
  await expectSound(page, 'history');
});

it('holds a rollback for a second person, who approves it, and rejects a draft', async () => {
  await desk.publish('pay', offering('charge'));
  await desk.publish('pay', offering('charge', 'refund'));
  await clientWith(desk.adminToken).domains.update('pay', { require_approval: true });
  const ada = await desk.token(['publish:pay'], { name: 'ada' });
  const { drafts } = clientWith(ada);
  await drafts.update('pay', 'main', {
    entry: 'skill:charge',
    fields: { description: 'Charges a card.', tags: ['money'] },
  });

  const asker = await open(`${desk.url}/teams/pay/history/2`, { token: ada });
  await shows(asker, 'Does refund.');
  await asker.goto(`${desk.url}/teams/pay/history/1`);
  await button(asker, 'Roll back to this revision').click();
  await asker.getByLabel('I accept 1 breaking change.').check();
  await confirm(asker, 'Roll back');
  await link(asker, 'the request for approval').click();
  await shows(asker, 'You asked for this, so another publisher must decide');
  expect((await served('pay')).revision).toBe(2);

  const page = await open(`${desk.url}/teams/pay/approvals`, {
    token: await desk.token(['publish:pay'], { name: 'bo' }),
  });
  await link(page, 'Roll back to revision 1').click();
  await shows(page, 'skill:refund');
  await expectSound(page, 'approval');
  await button(page, 'Approve').click();
  await page.getByLabel('I accept 1 breaking change.').check();
  await confirm(page, 'Approve and publish');
  await shows(asker, /Approved .* by bo \(token\)\. It became revision 3/);
  expect(skillNames(await served('pay'))).toEqual(['charge']);
  await asker.close();

  await link(page, 'Approvals').click();
  await link(page, 'main').click();
  await shows(page, 'Charges a card.');
  await expectSound(page, 'draft');
  await link(page, 'Approvals').click();
  await drafts.publish('pay', 'main');
  await link(page, 'Publish the draft main').waitFor();
  await expectSound(page, 'approvals');
  await link(page, 'Publish the draft main').click();
  const editor = await open(page.url(), { token: await desk.token(['draft:pay']) });
  await shows(editor, 'You need the scope publish:pay');
  await editor.close();
  await button(page, 'Reject').click();
  await page.getByLabel('Reason').fill('Not yet');
  await confirm(page, 'Reject');
  await shows(page, /Rejected .* by bo \(token\): Not yet/);
  expect((await served('pay')).revision).toBe(3);
});

it('carries a proposal from one team to another, and to visitors once both share it', async () => {
  for (const orgId of ['maps', 'ride']) await desk.publish(orgId, offering('greet'));
  const maps = await desk.token(['draft:maps']);
  const ride = clientWith(await desk.token(['draft:ride']));
  const page = await open(`${desk.url}/teams/maps/proposals`, { token: maps });
  await shows(page, 'No proposals received');

  const wish = {
    to: 'maps',
    summary: 'Look up a postcode',
    body: 'For pick-ups.\nBy March?',
    priority: 'high',
  } as const;
  const { id } = (
    await ride.proposals.create('ride', {
      ...wish,
      capability: 'skill:maps/postcode',
      links: { plan: 'https://ride.example/plan' },
    })
  ).proposal;
  await link(page, wish.summary).click();
  await button(page, 'Accept').click();
  await page.getByLabel('Note').fill('Next sprint');
  await confirm(page, 'Accept');
  await shows(page, 'maps accepted it');
  await page.getByLabel('Reply as maps').fill('Which countries?');
  await button(page, 'Send').click();
  await page.getByRole('listitem').getByText('Which countries?').waitFor();
  await ride.conversations.send('ride', {
    to: 'maps',
    session_id: id,
    message_type: 'answer',
    payload: { countries: ['NL'] },
  });
  await shows(page, '"NL"');
  await button(page, 'Agree to share').click();
  await confirm(page, 'Agree to share');
  await shows(page, 'So far only maps agrees');
  await expectSound(page, 'proposal');
  expect(await ride.proposals.get('ride', id)).toMatchObject({ status: 'accepted', shared_by: ['maps'] });

  await ride.proposals.create('ride', { to: 'maps', summary: 'A private wish' });
  await ride.conversations.share('ride', id, true);
  const visitor = await open(`${desk.url}/teams/maps/proposals?status=accepted`);
  await link(visitor, wish.summary).waitFor();
  await visitor.getByLabel('Status').selectOption('pending');
  await link(visitor, 'Show every status').click();
  await link(visitor, wish.summary).waitFor();
  await expectSound(visitor, 'proposals');
  await link(visitor, wish.summary).click();
  await shows(visitor, 'Next sprint');
  expect(await visitor.getByRole('main').getByRole('button').allTextContents()).toEqual(['Copy Data of message 4']);
  await button(page, 'Withdraw consent').click();
  await confirm(page, 'Withdraw consent');
  await shows(page, 'So far only ride agrees');
  await visitor.reload();
  await shows(visitor, 'Not found');
  await visitor.close();

  await link(page, 'Proposals').click();
  await button(page, 'New proposal').click();
  await page.locator('[name=team]').fill('rde');
  await page.getByLabel('Summary').fill('Send us traffic data');
  await confirm(page, 'Send');
  await shows(page, 'No team that you can see is named "rde"');
  await expectSound(page, 'new-proposal');
  await page.locator('[name=team]').fill('ride');
  await confirm(page, 'Send');
  await button(page, 'Withdraw').click();
  await confirm(page, 'Withdraw');
  await shows(page, 'maps withdrew it');

  await page.goto(`${desk.url}/teams/ride/proposals?view=conversations`);
  await button(page, 'New conversation').click();
  await page.getByLabel('Subject').fill('Lunch');
  await page.getByRole('textbox', { name: 'Message' }).fill('Thursday?');
  await confirm(page, 'Send');
  await page.getByRole('heading', { name: 'Lunch' }).waitFor();
  await expectSound(page, 'conversation');
  await page.goto(`${desk.url}/teams/maps/proposals?view=conversations`);
  await link(page, 'Lunch').waitFor();
  await expectSound(page, 'conversations');
  expect(await page.getByRole('list', { name: 'Conversations' }).getByRole('listitem').count()).toBe(1);
});
