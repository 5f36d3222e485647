import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import type { Service } from '../support/service-process.js';
import { query, withDatabaseName } from '../support/sql.js';
import { startFleet } from './fleet.js';
import { inParallel, type Lab, peakMegabytes } from './lab.js';
import { type Figure, progress, timed, whole } from './report.js';
import { fillCatalog, manifestOf, TOOLS } from './scale-catalog.js';
import { probeCosts, uptimeBytesPerServer } from './scale-probes.js';

const DOMAINS = Number(process.env.SCALE_DOMAINS ?? 100_000);
const FEWER = Math.round(DOMAINS / 10);
const PUBLISHES = 200;

type Fleet = Awaited<ReturnType<typeof startFleet>>;
type Measured = Awaited<ReturnType<typeof measure>>;

export async function scale(lab: Lab): Promise<Figure[]> {
  const fleet = await startFleet(lab, Array(200).fill('modern'), TOOLS);
  const [few, many] = [await measure(lab, fleet, FEWER), await measure(lab, fleet, DOMAINS)];
  const ratio = (what: string, unit: string, pick: (measured: Measured) => number, digits = 1): Figure => {
    const [large, small] = [many, few].map((each) =>
      pick(each).toLocaleString('en', { maximumFractionDigits: digits }),
    );
    return { measure: what, value: pick(many) / pick(few), detail: `${large} and ${small} ${unit}` };
  };
  const uptime = await uptimeBytesPerServer(few.url);
  return [
    ratio(`Tables with ${whole(DOMAINS)} domains, against ${whole(FEWER)}`, `MB; ${many.tables}`, (m) => m.size, 0),
    ratio('Start from the database', 's', (m) => m.startMs / 1000),
    ratio('Start until a search is answered', 's', (m) => m.searchableMs / 1000),
    ratio('Start from the snapshot', 's', (m) => m.snapshotMs / 1000),
    ratio('Peak memory of a replica', 'MB', (m) => m.memory, 0),
    ratio('Its heap', `MB; Node allows ${whole(getHeapStatistics().heap_size_limit / 1e6)} here`, (m) => m.heap, 0),
    ratio('Publishes', 'a second', (m) => m.publishRate, 0),
    ratio("Postgres's processor time for a probe", 'ms', (m) => m.steady.postgresMs, 2),
    ratio("A replica's processor time for a probe", 'ms', (m) => m.steady.replicaMs, 2),
    ratio('Write-ahead log for a probe', 'bytes', (m) => m.steady.walBytes, 0),
    ratio('Probes when all are overdue', 'a second', (m) => m.overdue.rate, 0),
    ratio("Postgres's processor time for each of those", 'ms', (m) => m.overdue.postgresMs, 2),
    ratio('Export', `s; ${whole(many.fileMegabytes)} MB`, (m) => m.exported.ms / 1000),
    ratio('Peak memory of the export', 'MB', (m) => m.exported.memory, 0),
    ratio('Import', 's', (m) => m.imported.ms / 1000),
    ratio('Peak memory of the import', 'MB', (m) => m.imported.memory, 0),
    {
      measure: `A week of uptime for ${whole(DOMAINS)} servers, MB`,
      value: (uptime * DOMAINS) / 1e6,
      detail: `${whole(uptime)} bytes a server`,
    },
  ];
}

async function measure(lab: Lab, fleet: Fleet, domains: number) {
  progress(`Filling ${whole(domains)} domains`);
  const url = await fillCatalog(lab, domains, fleet.ports);
  // Probing is on, as in production, but next to nothing falls due until `probeCosts` says so.
  const env = { FRONTDESK_PROBE_SECONDS: '86400', FRONTDESK_DATA_DIR: join(lab.folder, `replica-${domains}`) };

  progress('  starting');
  let service!: Service;
  const startMs = await timed(async () => (service = await lab.serviceOn(url, env)));
  const searchableMs = startMs + (await timed(() => expectServed(service, domains, { search: true })));
  const metrics = (await service.admin('GET', '/metrics')).text;
  const heap = Number(/^nodejs_heap_size_used_bytes (\d+)/m.exec(metrics)![1]) / 1e6;
  const sizes = await tableSizes(url);

  progress('  probing and publishing');
  // Probes first, or they would be charged for the snapshot that follows a publish.
  const costs = await probeCosts(lab, url, service.pid, fleet);
  const publishRate = await publishesPerSecond(service, fleet);
  const memory = peakMegabytes(service.pid);
  await service.stop();

  progress('  exporting and importing');
  const file = join(lab.folder, `${domains}.jsonl.gz`);
  const exported = await runCli(['export', '--database', file], url);
  const copy = await lab.emptyDatabase();
  const imported = await runCli(['import', '--database', file], copy);
  const [{ count }] = await query(copy, 'SELECT count(*) FROM domains');
  if (Number(count) !== domains) throw new Error(`${count} domains were imported`);

  progress('  starting from the snapshot');
  const name = new URL(url).pathname.slice(1);
  const allow = (allowed: boolean) =>
    query(withDatabaseName(url, 'postgres'), `ALTER DATABASE ${name} ALLOW_CONNECTIONS ${allowed}`);
  await allow(false);
  const snapshotMs = await timed(async () => (service = await lab.serviceOn(url, env)));
  await expectServed(service, domains, { search: false });
  await service.stop('SIGKILL');
  await allow(true);

  const transfer = { exported, imported, fileMegabytes: statSync(file).size / 1e6 };
  return { url, ...sizes, startMs, searchableMs, snapshotMs, heap, memory, publishRate, ...costs, ...transfer };
}

async function expectServed(service: Service, domains: number, { search }: { search: boolean }) {
  const last = `team-${domains - 1}`;
  const reply = search ? await service.call('GET', `/v1/search?q=${last}`) : await service.document(last);
  if (reply.status !== 200 || !reply.text.includes(`${last} `)) throw new Error(reply.text);
}

async function tableSizes(url: string) {
  const rows = await query<{ name: string; size: number }>(
    url,
    `SELECT CASE schemaname WHEN 'public' THEN relname ELSE 'jobs' END AS name,
       (sum(pg_total_relation_size(relid)) / 1e6)::float8 AS size
     FROM pg_stat_user_tables GROUP BY 1 ORDER BY 2 DESC`,
  );
  const largest = rows.slice(0, 5).map(({ name, size }) => `${name} ${whole(size)}`);
  return { size: rows.reduce((sum, { size }) => sum + size, 0), tables: largest.join(', ') };
}

/** Eight at a time, each to a domain of its own, so that only the change log's lock is shared. */
async function publishesPerSecond(service: Service, { ports }: Fleet) {
  const round = (count: number, edition: number) =>
    inParallel(count, async (team) => {
      const reply = await service.publish(
        `team-${team}`,
        manifestOf(`team-${team}`, ports[team % ports.length], edition),
      );
      if (reply.status !== 201) throw new Error(reply.text);
    });
  await round(PUBLISHES / 5, 1);
  return (PUBLISHES / (await timed(() => round(PUBLISHES, 2)))) * 1000;
}

async function runCli(args: string[], url: string) {
  const start = performance.now();
  const child = spawn(process.execPath, [packagePath('dist/apps/cli/src/main.js'), ...args], {
    env: { DATABASE_URL: url, FRONTDESK_EMBEDDINGS: 'off' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  let memory = 0;
  const sampler = setInterval(() => {
    try {
      memory = peakMegabytes(child.pid!);
    } catch {
      // It is ending.
    }
  }, 50);
  const [code] = await once(child, 'exit');
  clearInterval(sampler);
  if (code !== 0) throw new Error(`frontdesk ${args[0]} ended with ${code}`);
  return { ms: performance.now() - start, memory };
}
