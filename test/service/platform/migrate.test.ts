import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { migrate } from '../../../apps/registry/src/platform/database/migrate.js';
import { packagePath } from '../../../apps/registry/src/platform/runtime/package-files.js';
import { type TestDatabase, createDatabase } from '../../support/database.js';
import { query } from '../../support/sql.js';

const FIRST = 'CREATE TABLE notes (id int);\nINSERT INTO notes VALUES (1);\n';
const SECOND = 'ALTER TABLE notes ADD body text;\n';

let database: TestDatabase;
let folder: string;

beforeEach(async () => {
  database = await createDatabase({ empty: true });
  folder = await mkdtemp(join(tmpdir(), 'frontdesk-migrations-'));
});

afterEach(async () => {
  await database.drop();
  await rm(folder, { recursive: true });
});

async function write(name: string, sql: string): Promise<void> {
  await mkdir(join(folder, name), { recursive: true });
  await writeFile(join(folder, name, 'migration.sql'), sql);
}

it("applies the package's migrations once", async () => {
  const names = (await readdir(packagePath('prisma', 'migrations'))).filter((name) => /^\d/.test(name));
  expect(names).not.toEqual([]);
  expect(await migrate(database.url)).toEqual(names.toSorted());
  expect(await migrate(database.url)).toEqual([]);
});

it('applies only what is new, and records it as Prisma does', async () => {
  await write('1_first', FIRST);
  await migrate(database.url, folder);
  await write('2_second', SECOND);

  expect(await migrate(database.url, folder)).toEqual(['2_second']);
  expect(await query(database.url, "SELECT * FROM _prisma_migrations WHERE migration_name = '2_second'")).toEqual([
    {
      id: expect.stringMatching(/^[0-9a-f-]{36}$/),
      checksum: createHash('sha256').update(SECOND).digest('hex'),
      migration_name: '2_second',
      started_at: expect.any(Date),
      finished_at: expect.any(Date),
      rolled_back_at: null,
      logs: null,
      applied_steps_count: 1,
    },
  ]);
});

it('lets one of several replicas do the work, whatever the default isolation level', async () => {
  const name = new URL(database.url).pathname.slice(1);
  await query(database.url, `ALTER DATABASE ${name} SET default_transaction_isolation = 'repeatable read'`);
  await write('1_first', `${FIRST} SELECT pg_sleep(0.3);`);

  const results = await Promise.all(Array.from({ length: 6 }, () => migrate(database.url, folder)));
  expect(results.flat()).toEqual(['1_first']);
});

it('has the database free the lock of a replica that falls silent', async () => {
  await write('1_first', "CREATE TABLE seen AS SELECT current_setting('idle_in_transaction_session_timeout') AS wait;");
  await migrate(database.url, folder);
  expect(await query(database.url, 'SELECT wait FROM seen')).toEqual([{ wait: '30s' }]);
});

it('changes nothing when a migration fails', async () => {
  await write('1_first', FIRST);
  await write('2_broken', 'ALTER TABLE missing ADD body text;');

  await expect(migrate(database.url, folder)).rejects.toThrow(/2_broken failed.*"missing" does not exist/);
  expect(await query(database.url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
});

it('refuses an edited migration, but not changed line endings', async () => {
  await write('1_first', FIRST);
  await migrate(database.url, folder);

  await write('1_first', FIRST.replaceAll('\n', '\r\n'));
  expect(await migrate(database.url, folder)).toEqual([]);
  await write('1_first', FIRST.replace('int', 'bigint'));
  await expect(migrate(database.url, folder)).rejects.toThrow('1_first was edited');
});

it('tolerates migrations from a newer release', async () => {
  await write('1_first', FIRST);
  await write('2_second', SECOND);
  await migrate(database.url, folder);
  await rm(join(folder, '2_second'), { recursive: true });

  expect(await migrate(database.url, folder)).toEqual([]);
});

it('refuses a migration that Prisma left unfinished, and redoes it once it is marked as rolled back', async () => {
  await write('1_first', FIRST);
  await migrate(database.url, folder);
  await query(database.url, 'DROP TABLE notes; UPDATE _prisma_migrations SET finished_at = NULL');
  await expect(migrate(database.url, folder)).rejects.toThrow('did not finish');

  await query(database.url, 'UPDATE _prisma_migrations SET rolled_back_at = now()');
  expect(await migrate(database.url, folder)).toEqual(['1_first']);
});

it('needs no right to create tables when nothing is pending', async () => {
  await write('1_first', FIRST);
  await migrate(database.url, folder);
  const reader = new URL(database.url);
  reader.username = `reader_${reader.pathname.slice(1)}`;
  await query(database.url, `CREATE ROLE ${reader.username} LOGIN PASSWORD '${reader.password}'`);
  await query(database.url, `GRANT SELECT ON _prisma_migrations TO ${reader.username}`);

  expect(await migrate(reader.href, folder)).toEqual([]);
});
