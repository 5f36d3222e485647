import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../apps/registry/src/platform/database/embedded/embedded-postgres.js';
import { manifestsOf, syntheticTools } from '../support/search-eval.js';
import { spawnService } from '../support/service-process.js';
import { query, withDatabaseName } from '../support/sql.js';
import { hostOf, orgIdOf, teamManifest } from './fixtures.js';
import { progress } from './report.js';

/** Servers under test share one core, and the load generator has another. */
export const ON_SERVER_CORE = ['taskset', '-c', '0'];
export const ON_LOAD_CORE = ['taskset', '-c', '1'];

type Service = Awaited<ReturnType<typeof spawnService>>;
type Reply = Awaited<ReturnType<Service['publish']>>;

export type Lab = Awaited<ReturnType<typeof openLab>>;

/** One Postgres for the whole run, with databases that are filled through real publishes. */
export async function openLab() {
  const folder = mkdtempSync(join(tmpdir(), 'frontdesk-bench-'));
  const postgres = await startEmbeddedPostgres({ dataDir: join(folder, 'data') });
  const filled = new Map<string, { url: string; peakMegabytes: number }>();
  const running: { stop(): Promise<unknown> }[] = [];
  let databases = 0;

  const own = <T extends { stop(): Promise<unknown> }>(server: T) => (running.push(server), server);

  async function emptyDatabase() {
    const name = `bench_${++databases}`;
    await query(postgres.url, `CREATE DATABASE ${name}`);
    return withDatabaseName(postgres.url, name);
  }

  async function fill(name: string, count: number, publish: (service: Service, index: number) => Promise<Reply>) {
    if (filled.has(name)) return filled.get(name)!;
    progress(`Publishing ${name}`);
    const url = await emptyDatabase();
    const service = own(await spawnService({ DATABASE_URL: url }));
    await inParallel(count, async (index) => {
      const reply = await publish(service, index);
      if (reply.status !== 201) throw new Error(reply.text);
    });
    filled.set(name, { url, peakMegabytes: peakMegabytes(service.pid) });
    await service.stop();
    return filled.get(name)!;
  }

  function databaseWith(domains: number) {
    return fill(`${domains} domains`, domains, (service, team) =>
      service.publish(orgIdOf(team), teamManifest(team), { query: `host=${hostOf(team)}` }),
    );
  }

  function databaseWithTools(tools: number) {
    const domains = manifestsOf(syntheticTools(tools));
    return fill(`${tools} tools`, domains.length, (service, index) =>
      service.publish(domains[index].orgId, domains[index].manifest),
    );
  }

  async function stopServers() {
    await Promise.all(running.splice(0).map((server) => server.stop()));
  }

  return {
    folder,
    own,
    emptyDatabase,
    databaseWith,
    databaseWithTools,
    stopServers,
    async serviceOn(url: string, env: Record<string, string> = {}) {
      return own(await spawnService({ DATABASE_URL: url, ...env }));
    },
    async serviceWith(domains: number, env: Record<string, string> = {}, wrapper: string[] = []) {
      return own(await spawnService({ DATABASE_URL: (await databaseWith(domains)).url, ...env }, wrapper));
    },
    async close() {
      await stopServers();
      await postgres.stop();
      rmSync(folder, { recursive: true });
    },
  };
}

export async function inParallel(count: number, work: (index: number) => Promise<unknown>, lanes = 8) {
  let next = 0;
  const lane = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}

/** The most resident memory that a process has ever had, all threads included. */
export function peakMegabytes(pid: number) {
  return megabytesOf(pid, /VmHWM:\s*(\d+)/);
}

export function residentMegabytes(pid: number) {
  return megabytesOf(pid, /VmRSS:\s*(\d+)/);
}

function megabytesOf(pid: number, field: RegExp) {
  return (Number(field.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) * 1024) / 1e6;
}
