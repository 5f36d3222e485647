import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream';
import { TLSSocket } from 'node:tls';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { TEAM_HOST_PATHS } from '#formats';
import { readSettings } from '../../apps/registry/src/platform/settings/settings.js';
import { createAuthority, type Issued } from '../support/certificates.js';
import { VARIANTS } from '../support/chart-values.js';
import { configured } from '../support/config.js';
import { createDatabase } from '../support/database.js';
import { type Desk, startDesk } from '../support/desk.js';
import { scratchFolder } from '../support/embedded.js';
import { CHART, exampleValues, type KubernetesObject, ofKind, render } from '../support/helm.js';
import { send } from '../support/http.js';
import { startIssuer } from '../support/issuer.js';
import { offering } from '../support/manifests.js';
import { eventually } from '../support/processes.js';
import { startRedis } from '../support/redis.js';

const SECRETS: Record<string, string> = {
  CNPG_URI: 'postgres://app:secret@desk-db-rw:5432/app',
  DATABASE_URL: 'postgres://pooler/desk',
  DATABASE_DIRECT_URL: 'postgres://direct/desk',
  REDIS_URL: 'redis://redis',
};

/** The pod's variables, with its mounts moved to a scratch folder. Every mounted CA file holds `ca`. */
function environmentOf(objects: KubernetesObject[], ca: string, secrets = SECRETS) {
  const root = scratchFolder();
  const moved = (text: string) => text.replaceAll('/etc/frontdesk/', `${root}/etc/frontdesk/`);
  const write = (path: string, text: string) => {
    mkdirSync(dirname(moved(path)), { recursive: true });
    writeFileSync(moved(path), text);
  };
  const [{ env, volumeMounts }] = ofKind(objects, 'Deployment')[0]!.spec.template.spec.containers;
  for (const { name, mountPath } of volumeMounts) {
    if (name === 'config')
      write(`${mountPath}/config.yaml`, moved(ofKind(objects, 'ConfigMap')[0]!.data['config.yaml']));
    else if (mountPath.startsWith('/etc/frontdesk/')) write(`${mountPath}/ca.crt`, ca);
  }
  const variables: Record<string, string> = {};
  for (const { name, value = secrets[name] ?? 'secret' } of env)
    variables[name] = moved(value).replaceAll(/\$\((\w+)\)/g, (_, other) => variables[other]!);
  return variables;
}

test.each(Object.entries(VARIANTS))('the registry accepts the settings of: %s', async (name, values) => {
  const choices = readSettings(environmentOf(await render(values), (await createAuthority()).cert));
  expect(choices).toMatchObject({ port: 8080, healthPort: 9090, retention: { auditDays: 400, revisionsKept: 1000 } });
  expect(choices.config.domains.length > 0).toBe(name !== 'no values');
});

test('a bare `off`, which Helm reads as false, turns embeddings off', async () => {
  const choices = readSettings(environmentOf(await render({ embeddings: { source: false } }), ''));
  expect(choices.embeddings).toEqual({ kind: 'off' });
});

/** Speaks Postgres's TLS in front of the tests' own server, and takes no plain connection. */
async function tlsBefore(databaseUrl: string, { cert, key }: Issued) {
  const url = new URL(databaseUrl);
  const port = Number(url.port);
  const SSL_REQUEST = '0000000804d2162f';
  const server = createServer((socket) => {
    socket.on('error', () => {});
    socket.once('data', (first) => {
      if (first.toString('hex') !== SSL_REQUEST) return void socket.destroy();
      socket.write('S');
      const secure = new TLSSocket(socket, { isServer: true, cert, key });
      pipeline(secure, connect(port, '127.0.0.1'), secure, () => {});
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  url.host = `localhost:${(server.address() as AddressInfo).port}`;
  return url.href;
}

test("the URL for CloudNativePG migrates and publishes over TLS, and trusts only the cluster's CA", async () => {
  const [authority, other, database] = await Promise.all([
    createAuthority(),
    createAuthority(),
    createDatabase({ empty: true }),
  ]);
  onTestFinished(() => database.drop());
  const CNPG_URI = await tlsBefore(database.url, await authority.issue({ names: ['localhost'] }));
  const objects = await render({ admin: { existingSecret: 'admin' }, database: { cloudNativePG: { enabled: true } } });
  const start = (ca: string) => startDesk({ DATABASE_URL: environmentOf(objects, ca, { CNPG_URI }).DATABASE_URL! });

  await expect(start(other.cert)).rejects.toThrow(/certificate/);
  const desk = await start(authority.cert);
  onTestFinished(() => desk.stop());
  expect((await desk.publish('billing', offering('refunds'))).status).toBe(201);
});

test("a team's host needs no other path: its 401 names metadata at the registry's own host", async () => {
  const issuer = await startIssuer();
  onTestFinished(() => issuer.stop());
  const desk = await startDesk({
    FRONTDESK_PUBLIC_URL: 'https://desk.example.com',
    ...configured({ issuers: [{ issuer: issuer.url, audiences: ['frontdesk'] }] }),
  });
  onTestFinished(() => desk.stop());
  const host = 'api.example.com';
  await desk.publish('billing', { ...offering('refunds'), hosts: [host], visibility: 'internal' });
  expect((await desk.admin('GET', TEAM_HOST_PATHS[0]!, { host })).status).toBe(200);
  for (const path of TEAM_HOST_PATHS.map((each) => (each.endsWith('/') ? `${each}index.json` : each))) {
    const { headers } = await desk.call('GET', path, { host });
    const metadata = new URL(/resource_metadata="(.*?)"/.exec(headers['www-authenticate'])![1]!);
    expect(metadata.host).toBe('desk.example.com');
    const reply = await desk.call('GET', metadata.pathname + metadata.search, { host: metadata.host });
    expect(reply.json.resource).toBe(`https://${host}${path}`);
  }
});

test('`helm test` fails while the registry is cut off from its database', async () => {
  const database = await createDatabase();
  const desk = await startDesk({ DATABASE_URL: database.url, FRONTDESK_HEALTH_PORT: '0' });
  onTestFinished(() => desk.stop());
  const env = { HEALTH_URL: desk.healthUrl, SERVICE_URL: desk.url, PUBLIC_URL: desk.url };
  const check = () => promisify(execFile)(process.execPath, [join(CHART, 'files/check-release.mjs')], { env });
  expect((await check()).stdout).toContain('lists 0 public domains');
  await database.drop();
  await eventually(() => expect(check()).rejects.toThrow('cannot reach its database'));
});

describe('alerts and the dashboard', () => {
  /** What Prometheus adds, and the words of PromQL that are not followed by a bracket. */
  const SCRAPED = ['up', 'namespace', 'job', 'instance', 'or', 'by', 'sum', 'max', 'count'];
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let desk: Desk;
  const served = new Map<string, string[]>();

  beforeAll(async () => {
    redis = await startRedis();
    desk = await startDesk({ REDIS_URL: redis.url, FRONTDESK_HEALTH_PORT: '0' });
    await desk.publish('billing', offering('refunds'));
    const { text } = await send(`${desk.healthUrl}/metrics`);
    for (const [, name, labels = ''] of text.matchAll(/^(\w+)(?:\{(.*)\})? /gm))
      served.set(name!, labels.match(/\w+(?==")/g) ?? []);
  });
  afterAll(async () => {
    await desk.stop();
    await redis.stop();
  });

  /** The metrics and labels that a query and its text name, and that the registry does not serve. */
  function unknownIn(query: string, text = '') {
    const words = query.replaceAll(/"[^"]*"|\[.*?\]/g, '').match(/\b[a-z_]\w*\b(?!\()/g)!;
    const labels = text.match(/(?<=\{\{|\$labels\.)\w+/g) ?? [];
    const known = new Set([...SCRAPED, ...served.keys(), ...words.flatMap((word) => served.get(word) ?? [])]);
    return [...words, ...labels].filter((word) => !known.has(word));
  }

  test('name only metrics and labels that the registry serves', async () => {
    const objects = await render(exampleValues('production'));
    const { rules } = ofKind(objects, 'PrometheusRule')[0]!.spec.groups[0];
    const dashboard = JSON.parse(objects.find(({ data }) => data?.['frontdesk.json'])!.data['frontdesk.json']);
    expect(dashboard).toEqual(JSON.parse(readFileSync(join(CHART, 'files/dashboard.json'), 'utf8')));
    const queries: [string, string?][] = [
      ...rules.map(({ expr, annotations }: any) => [expr, annotations.description]),
      ...dashboard.panels.flatMap(({ targets }: any) => targets).map((one: any) => [one.expr, one.legendFormat]),
      ...dashboard.templating.list.filter(({ type }: any) => type === 'query').map(({ query }: any) => [query]),
    ];
    expect(queries.length).toBeGreaterThan(20);
    expect(queries.flatMap((query) => unknownIn(...query))).toEqual([]);
    expect(unknownIn('sum by (route) (frontdesk_servers) / frontdesk_nothing', '{{outcome}}')).toEqual([
      'route',
      'frontdesk_nothing',
      'outcome',
    ]);
  });
});
