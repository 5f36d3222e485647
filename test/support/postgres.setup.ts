import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import PgBoss from 'pg-boss';
import type { TestProject } from 'vitest/node';
import { startEmbeddedPostgres } from '../../apps/registry/src/platform/database/embedded/embedded-postgres.js';
import { migrate } from '../../apps/registry/src/platform/database/migrate.js';
import { copyCluster } from './copy-cluster.js';
import { query, withDatabaseName } from './sql.js';

const TEMPLATE = 'migrated_template';

declare module 'vitest' {
  export interface ProvidedContext {
    /** `newCluster` is a data folder as a first start leaves it. */
    postgres: { url: string; template: string; newCluster: string };
  }
}

/** Starts one Postgres for the whole run, with a migrated database that `createDatabase` clones. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const folder = await mkdtemp(join(tmpdir(), 'frontdesk-test-'));
  const [newCluster, dataDir] = [join(folder, 'new'), join(folder, 'running')];
  await (await startEmbeddedPostgres({ dataDir: newCluster, throwaway: true })).stop();
  copyCluster(newCluster, dataDir);
  const postgres = await startEmbeddedPostgres({ dataDir, throwaway: true });
  const tearDown = async (): Promise<void> => {
    await postgres.stop();
    await rm(folder, { recursive: true, force: true });
  };
  try {
    await cheapenPassword(postgres.url);
    await query(postgres.url, `CREATE DATABASE ${TEMPLATE}`);
    await migrate(withDatabaseName(postgres.url, TEMPLATE));
    await createJobTables(withDatabaseName(postgres.url, TEMPLATE));
  } catch (error) {
    await tearDown();
    throw error;
  }
  project.provide('postgres', { url: postgres.url, template: TEMPLATE, newCluster });
  return tearDown;
}

/** The tests open thousands of connections, and each would hash the password 4,096 times. */
async function cheapenPassword(url: string): Promise<void> {
  await query(url, `SET scram_iterations = 1; ALTER ROLE CURRENT_USER PASSWORD '${new URL(url).password}'`);
}

/** Every registry would otherwise make them at its start. Those that tests start on an empty database do. */
async function createJobTables(connectionString: string): Promise<void> {
  const boss = new PgBoss({ connectionString, schema: 'frontdesk_jobs', supervise: false, schedule: false });
  await boss.start();
  await boss.createQueue('webhooks').finally(() => boss.stop({ graceful: false }));
}
