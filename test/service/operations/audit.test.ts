import { expect, it, vi } from 'vitest';
import { createDatabase } from '../../support/database.js';
import { sharedDesk, startDesk } from '../../support/desk.js';
import { offering } from '../../support/manifests.js';
import { startProxy } from '../../support/tcp-proxy.js';

const desk = await sharedDesk();

async function trail(orgId: string, query = '') {
  const { events } = (await desk.admin('GET', `/v1/domains/${orgId}/audit?${query}`)).json;
  return events.toReversed();
}

it('records who wrote what and when, and what changed nothing', async () => {
  const startedAt = Date.now();
  await desk.admin('PUT', '/v1/domains/billing', { json: { hosts: ['api.billing.test'] } });
  const token = await desk.token(['publish:billing'], { name: 'billing-ci' });
  const { id } = (await desk.call('GET', '/v1/whoami', { token })).json;
  const reply = await desk.publish('billing', offering('refund'), { token, query: 'commit=abc1234' });
  await desk.publish('billing', offering('refund'), { token });

  const events = await trail('billing');
  expect(events).toMatchObject([
    { action: 'domain.create', outcome: 'done', detail: { granted: ['api.billing.test'] } },
    {
      action: 'domain.publish',
      outcome: 'done',
      caller: id,
      address: '127.0.0.1',
      detail: { revision: 1, commit: 'abc1234' },
      request_id: reply.headers['x-request-id'],
    },
    { action: 'domain.publish', outcome: 'unchanged', caller: id },
  ]);
  expect(Date.parse(events[1].at)).toBeGreaterThanOrEqual(startedAt);
});

it('records each kind of refusal, with nothing from the upload or the credential', async () => {
  await desk.publish('ledger', offering('post'));
  const own = await desk.token(['publish:ledger']);
  const other = await desk.token(['publish:billing']);
  await desk.publish('ledger', offering('x'), { token: undefined });
  await desk.publish('ledger', offering('x'), { token: 'a-wrong-secret' });
  await desk.publish('ledger', offering('x'), { token: other });
  await desk.publish('ledger', { ...offering('x'), hosts: ['api.billing.test'] }, { token: own });
  await desk.publish('ledger', 'skills: [{ name: a, visibility: hunter2 }]', { token: own });

  const events = await trail('ledger', 'outcome=refused');
  expect(events.map(({ code, caller }) => [code, caller === 'anonymous'])).toEqual([
    ['unauthenticated', true],
    ['invalid_token', true],
    ['insufficient_scope', false],
    ['host_not_granted', false],
    ['manifest_invalid', false],
  ]);
  const everything = (await desk.admin('GET', '/v1/audit')).text + desk.logs.join('');
  for (const secret of [own, other, 'a-wrong-secret', 'hunter2']) expect(everything).not.toContain(secret);
});

it("shows a publisher only their domain's events, page by page", async () => {
  for (const name of ['a', 'b', 'c']) await desk.publish('pages', offering(name));
  const token = await desk.token(['publish:pages']);
  const first = (await desk.call('GET', '/v1/domains/pages/audit?limit=2', { token })).json;
  const second = (await desk.call('GET', `/v1/domains/pages/audit?cursor=${first.next_cursor}`, { token })).json;
  expect([...first.events, ...second.events].map((event) => event.detail.revision)).toEqual([3, 2, 1]);
  expect(second.next_cursor).toBeUndefined();
});

it('records a write that was refused because the database was away, once it is back', async () => {
  const database = await createDatabase();
  const proxy = await startProxy(database.url);
  const replica = await startDesk({ DATABASE_URL: proxy.url });
  try {
    proxy.cut();
    expect((await replica.publish('late', offering('a'))).status).toBe(503);
    proxy.restore();
    await vi.waitFor(async () => {
      const { events } = (await replica.admin('GET', '/v1/audit')).json;
      expect(events).toMatchObject([{ org_id: 'late', outcome: 'refused', code: 'database_unavailable' }]);
    }, 20_000);
  } finally {
    await replica.stop();
    proxy.close();
    await database.drop();
  }
});
