import pg from 'pg';
import { connectionTo } from '../../platform/database/pool.js';

/** Only `SET LOCAL`, because PgBouncer gives the connection to someone else afterwards. */
const SETTINGS = `
  SET LOCAL statement_timeout = 0;
  SET LOCAL idle_in_transaction_session_timeout = '5min';
  SET LOCAL timezone = 'UTC';
  SET LOCAL extra_float_digits = 1`;

/** Opens a connection outside the pool, which lends its own for seconds only. Ending it rolls back uncommitted work. */
export async function connect(databaseUrl: string): Promise<pg.Client> {
  const client = new pg.Client({ ...connectionTo(databaseUrl), application_name: 'frontdesk-transfer' });
  // A lost connection also rejects the running query, or the next one.
  client.on('error', () => {});
  await client.connect();
  return client;
}

export async function begin(client: pg.Client, mode: string): Promise<void> {
  await client.query(`BEGIN ISOLATION LEVEL ${mode}; ${SETTINGS}`);
}

/** Empty if there is no such table. */
export async function columnsOf(client: pg.Client, table: string): Promise<{ name: string; type: string }[]> {
  const { rows } = await client.query<{ name: string; type: string }>(
    `SELECT attname AS name, atttypid::regtype::text AS type FROM pg_attribute
     WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum`,
    [table],
  );
  return rows;
}

export function columnList(names: string[]): string {
  return names.map(pg.escapeIdentifier).join(', ');
}
