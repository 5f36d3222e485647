import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { startEmbeddedPostgres } from '../../apps/registry/src/platform/database/embedded/embedded-postgres.js';
import { migrate } from '../../apps/registry/src/platform/database/migrate.js';
import { query, withDatabaseName } from './sql.js';

const TEMPLATE = 'migrated_template';

declare module 'vitest' {
  export interface ProvidedContext {
    postgres: { url: string; template: string };
  }
}

/** Starts one Postgres for the whole run, with a migrated database that `createDatabase` clones. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const dataDir = await mkdtemp(join(tmpdir(), 'frontdesk-test-'));
  const postgres = await startEmbeddedPostgres({ dataDir, throwaway: true });
  const tearDown = async (): Promise<void> => {
    await postgres.stop();
    await rm(dataDir, { recursive: true, force: true });
  };
  try {
    await query(postgres.url, `CREATE DATABASE ${TEMPLATE}`);
    await migrate(withDatabaseName(postgres.url, TEMPLATE));
  } catch (error) {
    await tearDown();
    throw error;
  }
  project.provide('postgres', { url: postgres.url, template: TEMPLATE });
  return tearDown;
}
