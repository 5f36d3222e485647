import { randomBytes } from 'node:crypto';
import { inject } from 'vitest';
import { keepConnections, query, withDatabaseName } from './sql.js';

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

/** A database of the test's own: migrated, or with `empty` without any table. */
export async function createDatabase(options: { empty?: boolean } = {}): Promise<TestDatabase> {
  const { url, template } = inject('postgres');
  const name = `test_${randomBytes(8).toString('hex')}`;
  await query(url, `CREATE DATABASE ${name} TEMPLATE ${options.empty ? 'template0' : template} STRATEGY file_copy`);
  const ownUrl = withDatabaseName(url, name);
  const disconnect = keepConnections(ownUrl);
  return {
    url: ownUrl,
    async drop(): Promise<void> {
      await Promise.all([disconnect(), query(url, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`)]);
    },
  };
}
