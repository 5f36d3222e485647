import { createHash, randomUUID } from 'node:crypto';
import { readFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import { packagePath } from '../runtime/package-files.js';
import { connectionTo } from './pool.js';

// The number that Prisma's own `migrate deploy` locks, so the two also exclude each other.
const LOCK_KEY = 72_707_369;
const CONNECT_TIMEOUT_MS = 10_000;

const CREATE_HISTORY = `
  CREATE TABLE _prisma_migrations (
    id                  VARCHAR(36) PRIMARY KEY NOT NULL,
    checksum            VARCHAR(64) NOT NULL,
    finished_at         TIMESTAMPTZ,
    migration_name      VARCHAR(255) NOT NULL,
    logs                TEXT,
    rolled_back_at      TIMESTAMPTZ,
    started_at          TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

interface Migration {
  name: string;
  sql: string;
}

interface HistoryRow {
  name: string;
  checksum: string;
  finished: boolean;
}

/**
 * Applies the pending migrations, all or none, and returns their names. Migrations that only the database knows are
 * left alone: during a rolling update, an older replica may start after a newer one has migrated.
 */
export async function migrate(
  databaseUrl: string,
  folder: string = packagePath('prisma', 'migrations'),
  severed?: AbortSignal,
): Promise<string[]> {
  const migrations = await readMigrations(folder);
  const client = new pg.Client({ ...connectionTo(databaseUrl, severed), connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // A lost connection also rejects the running query, which is where it gets reported.
  client.on('error', () => {});
  await client.connect();
  try {
    // One transaction and no session state, because PgBouncer may give each transaction another connection.
    // Read committed lets a replica that waited for the lock see what the winner did.
    await client.query('BEGIN ISOLATION LEVEL READ COMMITTED');
    await client.query('SET LOCAL statement_timeout = 0');
    // Frees the lock if this replica's host is lost while it holds it, or no other replica could start.
    await client.query("SET LOCAL idle_in_transaction_session_timeout = '30s'");
    await client.query(`SELECT pg_advisory_xact_lock(${LOCK_KEY})`);
    const history = await readHistory(client);
    const pending = migrations.filter((migration) => isPending(migration, history));
    for (const migration of pending) await apply(client, migration);
    await client.query('COMMIT');
    return pending.map(({ name }) => name);
  } finally {
    // Closing the connection rolls back whatever was not committed.
    await client.end();
  }
}

async function readMigrations(folder: string): Promise<Migration[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  return Promise.all(
    names.toSorted().map(async (name) => ({ name, sql: await readFile(join(folder, name, 'migration.sql'), 'utf8') })),
  );
}

async function readHistory(client: pg.Client): Promise<HistoryRow[]> {
  // Not CREATE TABLE IF NOT EXISTS, which a role without the right to create tables is refused even when it exists.
  const table = await client.query(
    "SELECT FROM pg_tables WHERE tablename = '_prisma_migrations' AND schemaname = current_schema()",
  );
  if (table.rowCount === 0) await client.query(CREATE_HISTORY);
  const { rows } = await client.query<HistoryRow>(`
    SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
    FROM _prisma_migrations WHERE rolled_back_at IS NULL`);
  return rows;
}

function isPending({ name, sql }: Migration, history: HistoryRow[]): boolean {
  const row = history.find((candidate) => candidate.name === name);
  if (!row) return true;
  if (!row.finished) {
    throw new Error(
      `Migration ${name} was started by another tool and did not finish. ` +
        'Repair the database, then record the outcome with `prisma migrate resolve`.',
    );
  }
  // Git may have changed the line endings, which Prisma does not count as an edit either.
  const spellings = [sql, sql.replaceAll('\r\n', '\n'), sql.replaceAll(/\r?\n/g, '\r\n')];
  if (!spellings.map(checksum).includes(row.checksum)) {
    throw new Error(
      `Migration ${name} was edited after it was applied to this database. ` +
        'Restore the file, and put the change in a new migration.',
    );
  }
  return false;
}

async function apply(client: pg.Client, { name, sql }: Migration): Promise<void> {
  try {
    await client.query(sql);
  } catch (error) {
    throw new Error(`Migration ${name} failed, and nothing was changed: ${(error as Error).message}`, { cause: error });
  }
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum(sql), name],
  );
}

function checksum(sql: string): string {
  return createHash('sha256').update(sql).digest('hex');
}
