import { afterEach, beforeEach, expect, it, onTestFinished } from 'vitest';
import { DeclaredDomains } from '../../../apps/registry/src/publishing/gitops/declared-domains.js';
import { configured } from '../../support/config.js';
import { createDatabase, type TestDatabase } from '../../support/database.js';
import { type Desk, DOCUMENT, startDesk } from '../../support/desk.js';
import { startIssuer } from '../../support/issuer.js';
import { offering } from '../../support/manifests.js';
import { query } from '../../support/sql.js';
import { GITHUB, GITLAB } from '../../support/workloads.js';

let database: TestDatabase;
let desks: Desk[];
beforeEach(async () => void ([database, desks] = [await createDatabase(), []]));
afterEach(async () => {
  await Promise.all(desks.map((desk) => desk.stop()));
  await database.drop();
});

async function start(domains?: object[], env = {}) {
  const desk = await startDesk({ DATABASE_URL: database.url, ...(domains && configured({ domains })), ...env });
  desks.push(desk);
  return desk;
}

const rows = (sql: string) => query(database.url, sql);
const grants = async () =>
  (await rows('SELECT * FROM host_grants ORDER BY 1')).map((row) => `${row.host} ${row.org_id}`);
const logs = async () => [await rows('SELECT * FROM changes'), await rows('SELECT * FROM audit_events')];
const atHost = (desk: Desk, host: string) => desk.call('GET', DOCUMENT, { headers: { host } });

it('applies the file once, however many replicas start with it and however often', async () => {
  const domains = [
    {
      org_id: 'billing',
      hosts: ['API.billing.internal.', 'api.billing.internal'],
      require_certificate: true,
      trusted_publishers: [GITHUB.rule, GITHUB.rule],
    },
  ];
  const replicas = await Promise.all([start(domains), start(domains), start(domains)]);
  for (const desk of replicas) {
    const { json } = await desk.admin('GET', '/v1/domains/billing');
    expect(json).toMatchObject({ granted_hosts: ['api.billing.internal'], require_certificate: true });
  }
  const before = await logs();
  expect(before[0].map((change) => change.type)).toEqual([
    'domain.created',
    'domain.configured',
    'domain.hosts_changed',
    'trust.added',
  ]);
  expect((await replicas[0].admin('GET', '/v1/audit')).json.events).toMatchObject([
    { caller: 'config-file', action: 'domain.declare', detail: { created: true, granted: ['api.billing.internal'] } },
  ]);
  await start(domains);
  expect(await logs()).toEqual(before);
});

it('swaps hosts between two domains in one start', async () => {
  const first = await start([
    { org_id: 'billing', hosts: ['a.internal'] },
    { org_id: 'search', hosts: ['b.internal'] },
  ]);
  for (const orgId of ['billing', 'search']) await first.publish(orgId, offering('a'));
  const second = await start([
    { org_id: 'billing', hosts: ['b.internal'] },
    { org_id: 'search', hosts: ['a.internal'] },
  ]);
  expect((await atHost(second, 'a.internal')).json.org_id).toBe('search');
  await expect.poll(async () => (await atHost(first, 'b.internal')).json.org_id).toBe('billing');
});

it('applies a file that takes several transactions, with a host that moves from its last domain to its first', async () => {
  const teams = (holder: number, prefix: string) =>
    Array.from({ length: 300 }, (_, n) => ({
      org_id: `team-${n}`,
      hosts: [`${prefix}-${n}.internal`, ...(n === holder ? ['moving.internal'] : [])],
    }));
  await start(teams(299, 'a'));
  await start(teams(0, 'b'));
  const expected = teams(0, 'b').flatMap(({ org_id, hosts }) => hosts.map((host) => `${host} ${org_id}`));
  expect((await grants()).toSorted()).toEqual(expected.toSorted());
  expect(await rows('SELECT id FROM audit_events')).toHaveLength(600);
});

it("withdraws what left the file, and keeps the content and an admin's additions", async () => {
  const issuer = await startIssuer();
  onTestFinished(() => issuer.stop());
  const env = { FRONTDESK_PUBLIC_URL: 'https://frontdesk.internal' };
  const trusted_publishers = [{ ...GITHUB.rule, issuer: issuer.url }];
  const first = await start([{ org_id: 'billing', hosts: ['a.internal'], trusted_publishers }], env);
  const token = await issuer.sign({ aud: env.FRONTDESK_PUBLIC_URL, ...GITHUB.claims });
  expect((await first.publish('billing', offering('refund'), { token })).status).toBe(201);
  await first.admin('PUT', '/v1/domains/billing/hosts/manual.internal');
  await first.admin('POST', '/v1/domains/billing/publishers', { json: GITLAB.rule });

  await start(undefined, env);
  expect(await grants()).toEqual(['a.internal billing', 'manual.internal billing']);

  const second = await start([], env);
  expect((await second.publish('billing', offering('other'), { token })).status).toBe(401);
  expect(await grants()).toEqual(['manual.internal billing']);
  expect(second.logs.join('')).toContain('what the file no longer declares');
  const { publishers } = (await second.admin('GET', '/v1/domains/billing/publishers')).json;
  expect(publishers).toMatchObject([{ rule: { provider: 'gitlab' } }]);
  expect((await second.document('billing')).json.skills).toMatchObject([{ name: 'refund' }]);
});

it('takes over what an admin had added once the file names it, and lifts a demand only when told to', async () => {
  const first = await start();
  await first.admin('PUT', '/v1/domains/billing', { json: { hosts: ['a.internal'] } });
  await first.admin('POST', '/v1/domains/billing/publishers', { json: GITHUB.rule });
  const demand = async () => (await rows('SELECT require_certificate FROM domains'))[0].require_certificate;

  await start([
    { org_id: 'billing', hosts: ['a.internal'], trusted_publishers: [GITHUB.rule], require_certificate: true },
  ]);
  expect(await rows('SELECT id FROM trusted_publishers')).toHaveLength(1);
  await start([{ org_id: 'billing' }]);
  expect([await grants(), await rows('SELECT id FROM trusted_publishers'), await demand()]).toEqual([[], [], true]);
  await start([{ org_id: 'billing', require_certificate: false }]);
  expect(await demand()).toBe(false);
});

it('reports a host that it cannot grant, applies the rest and serves', async () => {
  await (await start()).publish('legacy', { ...offering('a'), hosts: ['a.internal'] });
  const domains = [{ org_id: 'billing', hosts: ['a.internal', 'b.internal', 'frontdesk.internal'] }];
  const env = { FRONTDESK_PUBLIC_URL: 'https://frontdesk.internal' };
  await start(domains, env);
  const desk = await start(domains, env);
  expect(desk.logs.join('')).toMatch(
    /a.internal was not granted.*frontdesk domain revoke legacy a.internal.*own host/s,
  );
  expect(await grants()).toEqual(['a.internal legacy', 'b.internal billing']);
  expect((await atHost(desk, 'a.internal')).json.org_id).toBe('legacy');
  expect((await desk.admin('GET', '/v1/audit?outcome=refused')).json.events).toMatchObject([
    { org_id: 'billing', code: 'host_taken', detail: { hosts: ['a.internal', 'frontdesk.internal'] } },
  ]);
});

it('returns to the new file once the old replica that restarted last is gone', async () => {
  const aMinutePasses = () => rows("UPDATE applied_config SET renewed_at = renewed_at - interval '61 seconds'");
  const renew = (desk: Desk) => desk.app.get(DeclaredDomains).renew();
  const updated = await start([{ org_id: 'billing', hosts: ['new.internal'] }]);
  const old = await start([{ org_id: 'billing', hosts: ['old.internal'] }]);
  await aMinutePasses();
  await renew(old);
  await renew(updated);
  expect(await grants()).toEqual(['old.internal billing']);

  await old.stop();
  await aMinutePasses();
  await renew(updated);
  expect(await grants()).toEqual(['new.internal billing']);
});
