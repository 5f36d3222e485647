import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';
import { configured } from '../../support/config.js';
import { type Desk, startDesk } from '../../support/desk.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';

let desk: Desk;
let issuer: Issuer;
beforeAll(async () => {
  issuer = await startIssuer();
  desk = await startDesk(configured({ issuers: [{ issuer: issuer.url, audiences: ['frontdesk'] }] }));
  await desk.publish('team', { skills: [{ name: 'internal' }] });
});
afterAll(() => Promise.all([desk.stop(), issuer.stop()]));
afterEach(() => void vi.useRealTimers());

/** The second read comes from the caches of tokens and of documents. */
async function twoReads(replica: Desk, token: string) {
  return [(await replica.document('team', { token })).status, (await replica.document('team', { token })).status];
}

it.each([
  ['An API token', (end: number) => desk.token(['catalog:read'], { expires_at: new Date(end).toISOString() })],
  ['A JWT', (end: number) => issuer.sign({ scope: 'catalog:read', exp: end / 1000 })],
])('%s that is in use stops working at the moment it expires', async (_, issue) => {
  const end = Math.floor(Date.now() / 1000) * 1000 + 60_000;
  const token = await issue(end);
  vi.useFakeTimers({ toFake: ['Date'], now: end - 1 });
  expect(await twoReads(desk, token)).toEqual([200, 200]);
  vi.setSystemTime(end);
  expect(await twoReads(desk, token)).toEqual([401, 401]);
});

it('A revoked token that is in use stops working at once, and on other replicas as they follow', async () => {
  const { id, token } = (await desk.admin('POST', '/v1/tokens', { json: { name: 'a', scopes: ['catalog:read'] } }))
    .json;
  const replica = await startDesk({ DATABASE_URL: desk.databaseUrl });
  expect([await twoReads(desk, token), await twoReads(replica, token)].flat()).toEqual([200, 200, 200, 200]);

  await desk.admin('DELETE', `/v1/tokens/${id}`);
  expect(await twoReads(desk, token)).toEqual([401, 401]);
  await vi.waitFor(async () => expect(await twoReads(replica, token)).toEqual([401, 401]), 10_000);
  await replica.stop();
});
