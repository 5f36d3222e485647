import { afterAll, beforeAll, expect, it } from 'vitest';
import { type Desk, startDesk } from '../../support/desk.js';
import { offering } from '../../support/manifests.js';

let unlimited: Desk;
let desk: Desk;
beforeAll(async () => {
  unlimited = await startDesk();
  await unlimited.publish('team', offering('a'));
  desk = await startDesk({ DATABASE_URL: unlimited.databaseUrl, FRONTDESK_RATE_LIMIT: '3' });
});
afterAll(async () => {
  await desk.stop();
  await unlimited.stop();
});

async function statusesOf(count: number, token: string) {
  const statuses: number[] = [];
  while (statuses.length < count) statuses.push((await desk.publish('team', offering('a'), { token })).status);
  return statuses;
}

it('limits each caller apart, says when to return, and leaves reads alone', async () => {
  const [busy, calm] = [await desk.token(['publish:team']), await desk.token(['publish:team'])];
  expect(await statusesOf(4, busy)).toEqual([200, 200, 200, 429]);

  const refused = await desk.publish('team', offering('b'), { token: busy });
  expect(refused.json.code).toBe('rate_limited');
  expect(Number(refused.headers['retry-after'])).toSatisfy((seconds: number) => seconds >= 1 && seconds <= 60);
  expect((await desk.document('team', { token: busy })).json.revision).toBe(1);
  expect(await statusesOf(1, calm)).toEqual([200]);
});

it('counts refused credentials against their address, so that they cannot fill the audit log', async () => {
  expect(await statusesOf(6, 'not-a-token')).toEqual([401, 401, 401, 429, 429, 429]);
  const { events } = (await desk.admin('GET', '/v1/audit')).json;
  expect(events.filter((event) => event.caller === 'anonymous').map((event) => event.code)).toEqual([
    'rate_limited',
    ...Array(3).fill('invalid_token'),
  ]);
});

it('records the first limited write, also when a diff reached the limit before it', async () => {
  const token = await desk.token(['publish:team'], { name: 'differ' });
  for (let sent = 0; sent < 5; sent++) await desk.call('POST', '/v1/domains/team/diff', { token, json: offering('a') });
  expect(await statusesOf(2, token)).toEqual([429, 429]);
  const { events } = (await desk.admin('GET', '/v1/domains/team/audit')).json;
  expect(events.filter((event) => event.caller.includes('differ'))).toMatchObject([{ code: 'rate_limited' }]);
});
