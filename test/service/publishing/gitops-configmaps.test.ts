import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Cluster } from '../../../apps/registry/src/publishing/gitops/cluster.js';
import { configured } from '../../support/config.js';
import { createDatabase, type TestDatabase } from '../../support/database.js';
import { type Desk, startDesk } from '../../support/desk.js';
import { type KubernetesApi, reply, startKubernetesApi } from '../../support/kubernetes-api.js';
import { offering, skillNames } from '../../support/manifests.js';
import { query } from '../../support/sql.js';
import { startProxy } from '../../support/tcp-proxy.js';

const BILLING = { org_id: 'billing', hosts: ['api.billing.internal'], namespaces: ['pay'] };

let api: KubernetesApi;
let database: TestDatabase;
let desks: Desk[];
beforeEach(async () => void ([api, database, desks] = await Promise.all([startKubernetesApi(), createDatabase(), []])));
afterEach(async () => {
  await Promise.all(desks.map((desk) => desk.stop()));
  api.stop();
  await database.drop();
});

async function start(domains: object[] = [BILLING], env: Record<string, string> = {}) {
  const config = configured({ domains, configmaps: {} });
  const desk = await startDesk({ DATABASE_URL: database.url, ...api.env(), ...config, ...env });
  desks.push(desk);
  return desk;
}

const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 20_000 });
const rows = (sql: string) => query(database.url, sql);
const served = async (desk: Desk) => skillNames({ skills: [], ...(await desk.document('billing')).json });
const serves = (desk: Desk, ...skills: string[]) => eventually(() => served(desk)).toEqual(skills);
const says = (desk: Desk, text: string) => eventually(() => desk.logs.join('')).toContain(text);
const publishes = async () =>
  (await rows("SELECT * FROM audit_events WHERE action = 'domain.publish' ORDER BY id")).map(
    (event) => event.code ?? event.outcome,
  );

/** Waits until the registry has dealt with a change that leaves nothing else to see. */
async function settled(change: () => void) {
  const listed = async () => (await rows('SELECT listed FROM config_map_syncs'))[0].listed;
  const before = await listed();
  change();
  await eventually(listed).not.toBe(before);
}

it('publishes for the domain of the namespace, and empties it when the ConfigMap or its label goes', async () => {
  api.apply('pay/library', { ...offering('refund'), hosts: BILLING.hosts });
  api.apply('pay/unlabelled', offering('no'), { metadata: { labels: {} } });
  api.apply('billing/library', offering('no'));
  const desk = await start();
  await serves(desk, 'refund');
  api.delete('pay/library');
  await serves(desk);
  expect((await desk.admin('GET', '/v1/domains/billing')).json).toMatchObject({ hosts: BILLING.hosts, revision: 2 });

  const utf16 = Buffer.from(`\uFEFF${JSON.stringify(offering('invoice'))}`, 'utf16le').toString('base64');
  api.apply('pay/library', '', { data: undefined, binaryData: { 'library.yaml': utf16 } });
  await serves(desk, 'invoice');
  api.apply('pay/library', offering('invoice'), { metadata: { labels: {} } });
  await serves(desk);
  expect(await rows('SELECT DISTINCT author FROM revisions')).toEqual([{ author: 'configmap:pay/library' }]);
  expect(new Set(api.requests.map(({ namespace }) => namespace))).toEqual(new Set(['pay']));
});

it('keeps the live revision through each kind of refusal, and reports each once', async () => {
  api.apply('pay/library', offering('refund'));
  const desk = await start([BILLING, { org_id: 'search' }]);
  await serves(desk, 'refund');
  await settled(() => api.apply('pay/library', 'skills:\n  - name: a\n   description: b\n'));
  await says(desk, 'pay/library/library.yaml:3:');
  await settled(() => api.apply('pay/library', 'skills:\n  - name: a\n   description: b\n'));
  await settled(() => api.apply('pay/library', { ...offering('a'), org_id: 'search' }));
  await settled(() => api.apply('pay/library', '', { data: { 'library.yml': '' } }));
  await says(desk, 'pay/library has no key library.yaml');
  await settled(() => api.apply('pay/library', { ...offering('a'), hosts: ['other.internal'] }));
  await settled(() => api.apply('pay/second', offering('b')));
  await says(desk, 'takes one labelled ConfigMap, but it has pay/library, pay/second');
  expect(await served(desk)).toEqual(['refund']);
  expect((await desk.document('search')).status).toBe(404);
  expect(await publishes()).toEqual([
    'done',
    ...Array.from({ length: 3 }, () => 'manifest_invalid'),
    'host_not_granted',
    'request_invalid',
  ]);
  expect(desk.logs.filter((line) => line.includes('was refused'))).toHaveLength(5);

  await settled(() => api.delete('pay/second'));
  await desk.admin('PUT', '/v1/domains/billing/hosts/other.internal');
  await serves(desk, 'a');
});

it('strands no dependent unless the annotation allows it', async () => {
  api.apply('pay/library', offering('refund'));
  const desk = await start();
  await serves(desk, 'refund');
  await desk.publish('shop', { skills: [{ name: 'a', description: 'A.', requires: ['skill:billing/refund'] }] });
  await settled(() => api.delete('pay/library'));
  await says(desk, 'the deletion of its ConfigMap was refused');
  await settled(() => api.apply('pay/library', offering('invoice')));
  expect(await served(desk)).toEqual(['refund']);
  api.apply('pay/library', offering('invoice'), {
    metadata: { annotations: { 'frontdesk.dev/allow-breaking': 'true' } },
  });
  await serves(desk, 'invoice');
});

it('lets a rollback stand until the content changes', async () => {
  api.apply('pay/library', offering('good'));
  const first = await start();
  await serves(first, 'good');
  await settled(() => api.apply('pay/library', offering('bad')));
  await first.admin('POST', '/v1/domains/billing/rollback', { json: { revision: 1 } });
  await first.stop();

  api.apply('pay/library', offering('bad'));
  const version = async () => (await rows('SELECT version FROM config_map_syncs'))[0].version as number;
  const before = await version();
  const second = await start();
  await eventually(version).toBe(before + 1);
  expect(await rows('SELECT head FROM domains')).toEqual([{ head: 3 }]);
  api.apply('pay/library', offering('fixed'));
  await serves(second, 'fixed');
});

it('never empties a domain that CI published last, even with the same content', async () => {
  api.apply('pay/library', offering('refund'));
  const desk = await start();
  await serves(desk, 'refund');
  const token = await desk.token(['publish:billing']);
  expect((await desk.publish('billing', offering('refund'), { token })).json.created).toBe(false);
  await settled(() => api.delete('pay/library'));
  expect(await rows('SELECT head FROM domains')).toEqual([{ head: 1 }]);
});

it('makes one revision among replicas, and drops the list of one that lags', async () => {
  const slow = await start([BILLING], api.env({ token: 'first-token-slow' }));
  const [quick] = await Promise.all([start(), start()]);
  await eventually(api.watchCount).toBe(3);
  api.apply('pay/library', offering('first'));
  await Promise.all(desks.map((desk) => serves(desk, 'first')));

  // The slow replica is given "second", but only after the others have published "third".
  const held: (() => void)[] = [];
  api.intercept = (request, response) => {
    if (!request.token!.endsWith('slow')) return false;
    const page = api.page(request);
    if (!JSON.stringify(page).includes('second') && held.length === 0) return false;
    held.push(() => reply(response, 200, page));
    return true;
  };
  api.apply('pay/library', offering('second'));
  await eventually(() => held.length).toBe(1);
  await serves(quick, 'second');
  api.apply('pay/library', offering('third'));
  await serves(quick, 'third');
  api.apply('pay/library', offering('fourth'));
  await serves(quick, 'fourth');
  held[0]();
  await eventually(() => held.length).toBe(2);
  await serves(slow, 'fourth');
  expect(await publishes()).toEqual(['done', 'done', 'done', 'done']);
});

it('leaves the ConfigMaps to the replicas whose file is in force', async () => {
  api.apply('pay/library', offering('old'));
  const old = await start();
  await serves(old, 'old');
  api.apply('payments/library', offering('new'));
  const updated = await start([{ ...BILLING, namespaces: ['payments'] }]);
  await serves(updated, 'new');
  api.apply('pay/library', offering('withdrawn'));
  api.apply('payments/library', offering('newer'));
  await serves(updated, 'newer');
  await old.stop();
  expect(await publishes()).toEqual(['done', 'done', 'done']);
});

it('deletes nothing after a list that fails or is partial', async () => {
  api.pageSize = 1;
  api.apply('pay/a-unlabelled', '', { metadata: { labels: {} } });
  api.apply('pay/library', offering('refund'));
  const desk = await start([{ ...BILLING, namespaces: ['other', 'pay'] }]);
  await serves(desk, 'refund');

  const failures = [
    (response) => reply(response, 410),
    (response) => reply(response, 403),
    (response) => reply(response, 200, {}),
    (response) => response.writeHead(200, { 'content-type': 'application/json' }).end('{"items":['),
  ];
  api.intercept = (request, response) => Boolean(request.query.continue && failures.shift()?.(response));
  await settled(() => api.apply('pay/library', offering('refund')));
  expect(failures).toEqual([]);
  await says(desk, 'a Role in pay');
  expect(await publishes()).toEqual(['done']);
});

it('resumes from a bookmark, and recovers from a dropped stream, lost history and a rotated token', async () => {
  const desk = await start();
  await eventually(api.watchCount).toBe(1);
  const bookmark = api.bookmark();
  api.endWatches();
  await eventually(api.watchCount).toBe(1);
  expect(api.requests.findLast((request) => request.query.watch)!.query.resourceVersion).toBe(bookmark);

  api.dropWatches();
  api.apply('pay/library', offering('dropped'));
  await serves(desk, 'dropped');

  api.endWatches();
  api.delete('pay/library');
  api.compact();
  await serves(desk);

  api.rotateToken();
  api.endWatches();
  api.apply('pay/library', offering('rotated'));
  await serves(desk, 'rotated');
});

it('waits out a missing Role in one namespace while it follows the others, and stops while a watch hangs', async () => {
  api.intercept = ({ namespace }, response) => namespace === 'pay' && reply(response, 403);
  api.apply('pay/library', offering('refund'));
  api.apply('find/library', offering('find'));
  const desk = await start([BILLING, { org_id: 'search', namespaces: ['find'] }]);
  await eventually(async () => (await desk.document('search')).status).toBe(200);
  await eventually(() => api.requests.filter(({ namespace }) => namespace === 'pay').length).toBeGreaterThan(1);
  expect(desk.logs.filter((line) => line.includes('a Role in pay'))).toHaveLength(1);

  let hanging = 0;
  api.intercept = (request, response) => {
    if (!request.query.watch) return false;
    hanging++;
    response.on('close', () => hanging--);
    return true;
  };
  await serves(desk, 'refund');
  await eventually(() => hanging).toBe(1);
  await desk.stop();
  await eventually(() => hanging + api.watchCount()).toBe(0);
});

it('publishes what arrived while the database was away', async () => {
  const proxy = await startProxy(database.url);
  onTestFinished(() => void proxy.close());
  const desk = await start([BILLING], { DATABASE_URL: proxy.url });
  await eventually(api.watchCount).toBe(1);
  proxy.cut();
  api.apply('pay/library', offering('refund'));
  await says(desk, 'yet. The database is away');
  proxy.restore();
  await serves(desk, 'refund');
  expect(await publishes()).toEqual(['done']);
});

it('says so when it has no credentials, and serves', async () => {
  const desk = await start([BILLING], { KUBECONFIG: '' });
  await says(desk, 'nothing is watched. Frontdesk is not in a pod');
  expect((await desk.call('GET', '/readyz')).status).toBe(200);
});

it("uses the pod's service account, and reads its token again", async () => {
  const root = mkdtempSync(join(tmpdir(), 'frontdesk-pod-'));
  onTestFinished(() => (vi.unstubAllEnvs(), rmSync(root, { recursive: true })));
  vi.stubEnv('KUBERNETES_SERVICE_HOST', '127.0.0.1');
  vi.stubEnv('KUBERNETES_SERVICE_PORT', String(api.port));
  const cluster = await Cluster.open(
    { inCluster: true, root },
    'frontdesk.dev/library=true',
    new AbortController().signal,
  );
  await expect(cluster.list('pay')).rejects.toThrow('automountServiceAccountToken');

  const account = join(root, 'var/run/secrets/kubernetes.io/serviceaccount');
  mkdirSync(account, { recursive: true });
  writeFileSync(join(account, 'ca.crt'), api.authority.cert);
  writeFileSync(join(account, 'token'), 'expired');
  await expect(cluster.list('pay')).rejects.toThrow('401');
  writeFileSync(join(account, 'token'), api.token);
  api.apply('pay/library', offering('refund'));
  expect(await cluster.list('pay')).toMatchObject([{ metadata: { name: 'library' } }]);
});
