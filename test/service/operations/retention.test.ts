import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, it, onTestFinished } from 'vitest';
import { Retention } from '../../../apps/registry/src/operations/retention/retention.js';
import { recordingServer } from '../../support/cli.js';
import { type Desk, startDesk } from '../../support/desk.js';
import { offering, skillNames } from '../../support/manifests.js';
import { addOldRows } from '../../support/old-rows.js';
import { eventually } from '../../support/processes.js';
import { query } from '../../support/sql.js';
import { startProxy } from '../../support/tcp-proxy.js';

let desk: Desk;
beforeEach(async () => void (desk = await startDesk()));
afterEach(() => desk.stop());

const sql = (text: string) => query(desk.databaseUrl, text);
const count = async (rows: string) => Number((await sql(`SELECT count(*) FROM ${rows}`))[0].count);

/** Runs a replica with these settings until it has swept. */
async function sweep(env: Record<string, string>) {
  const replica = await startDesk({ DATABASE_URL: desk.databaseUrl, ...env });
  await replica.app.get(Retention).sweep();
  await replica.stop();
  expect(replica.logs.join()).not.toContain('Cannot delete');
}

it('has a stated rule for every table', async () => {
  const tables = await sql(`
    SELECT oid::regclass::text AS name FROM pg_class WHERE relkind IN ('r', 'p') AND NOT relispartition
      AND relnamespace::regnamespace::text NOT IN ('pg_catalog', 'information_schema')`);
  const section = readFileSync('docs/operate/monitoring.md', 'utf8').split('### What bounds each table')[1];
  const stated = [...section.matchAll(/^\|(.+?)\| *\w/gm)].flatMap(
    ([, cell]) => cell.match(/(?<=`)[\w.]+(?=`)/g) ?? [],
  );
  expect(stated.toSorted()).toEqual(tables.map(({ name }) => name).toSorted());
});

it('deletes nothing by default, and then only what is too old, past one batch and one page of domains', async () => {
  await desk.publish('young', offering('a'));
  await addOldRows(desk.databaseUrl);
  const counts = () => Promise.all(['audit_events', 'revisions'].map(count));
  const before = await counts();
  await sweep({});
  expect(await counts()).toEqual(before);

  await sweep({ FRONTDESK_AUDIT_RETENTION_DAYS: '30', FRONTDESK_REVISIONS_KEPT: '3' });
  expect(await sql('SELECT action FROM audit_events ORDER BY id')).toMatchObject([{}, { action: 'recent' }]);
  expect(await count('revisions')).toBe(1 + 1100 * 3);
  expect(await count('revisions JOIN domains USING (org_id) WHERE number > head - 3')).toBe(1 + 1100 * 3);
});

it('keeps history, diff, rollback, the feed and webhooks working once revisions are pruned', async () => {
  const receiver = await recordingServer((response) => void response.writeHead(204).end());
  for (const skill of 'abcde') await desk.publish('team', offering(skill));
  const feed = async () => (await desk.call('GET', '/v1/changes?org_id=team')).json.changes;
  const events = await feed();
  expect(events).toHaveLength(5);

  await sweep({ FRONTDESK_REVISIONS_KEPT: '1' });

  const get = async (path: string) => (await desk.admin('GET', `/v1/domains/team/${path}`)).json;
  const rollBack = (revision: number) => desk.admin('POST', '/v1/domains/team/rollback', { json: { revision } });
  expect((await get('revisions')).revisions).toMatchObject([{ revision: 5 }, { revision: 4 }]);
  expect(await get('diff')).toMatchObject({ from: 4, to: 5 });
  const gone = { code: 'revision_not_found', detail: 'Revision 3 of "team" is no longer kept. The oldest is 4.' };
  for (const reply of [await get('revisions/3'), await get('diff?to=4'), (await rollBack(3)).json]) {
    expect(reply).toMatchObject(gone);
  }
  expect((await get('revisions/6')).detail).toBe('"team" has no revision 6.');
  expect(await feed()).toEqual(events);

  const { id } = (await desk.admin('POST', '/v1/webhooks', { json: { url: receiver.url } })).json;
  await desk.admin('POST', `/v1/webhooks/${id}/deliveries`, { json: { event_id: events[0].id } });
  await eventually(() => expect(receiver.requests.map(({ body }) => JSON.parse(body))).toEqual([events[0]]));

  expect((await rollBack(4)).json.revision).toBe(6);
  expect(skillNames((await desk.document('team')).json)).toEqual(['d']);
});

it('deletes tokens that ended long ago, and a replica that missed the revocation still drops them', async () => {
  const proxy = await startProxy(desk.databaseUrl);
  const cutOff = await startDesk({ DATABASE_URL: proxy.url });
  onTestFinished(() => cutOff.stop().then(() => proxy.close()));
  const names = ['endless', 'expired-lately', 'expired-long-ago', 'revoked-lately', 'revoked-long-ago', 'valid'];
  const tokens: Record<string, { id: string; token: string }> = {};
  for (const name of names) {
    const json = { name, scopes: ['catalog:read'], expires_at: name === 'endless' ? null : undefined };
    tokens[name] = (await cutOff.admin('POST', '/v1/tokens', { json })).json;
  }
  const status = async (name: string) => (await cutOff.call('GET', '/v1/whoami', { token: tokens[name].token })).status;
  proxy.cut();
  await desk.admin('DELETE', `/v1/tokens/${tokens['revoked-long-ago'].id}`);
  const ago = `now() - CASE WHEN name LIKE '%lately' THEN interval '29 days' ELSE interval '31 days' END`;
  await sql(`UPDATE api_tokens SET created_at = '2001-01-01';
    UPDATE api_tokens SET revoked_at = ${ago} WHERE name LIKE 'revoked%';
    UPDATE api_tokens SET expires_at = ${ago} WHERE name LIKE 'expired%'`);

  await sweep({ FRONTDESK_AUDIT_RETENTION_DAYS: '30' });

  const left = (await sql('SELECT name FROM api_tokens ORDER BY name')).map(({ name }) => name);
  expect(left).toEqual(names.filter((name) => !name.endsWith('long-ago')));
  expect(await status('revoked-long-ago')).toBe(200);
  proxy.restore();
  await eventually(async () => expect(await status('revoked-long-ago')).toBe(401));
  expect(await status('valid')).toBe(200);
});
