import pg from 'pg';

const pools = new Map<string, pg.Pool>();

/** Has `query` reuse its connections to this database, until the returned function is called. Tests poll with it. */
export function keepConnections(url: string): () => Promise<void> {
  const pool = new pg.Pool({ connectionString: url, allowExitOnIdle: true }).on('error', () => {});
  pools.set(url, pool);
  return async () => void (pools.delete(url) && (await pool.end()));
}

/** Runs one statement and returns the rows. */
export async function query<Row extends pg.QueryResultRow = Record<string, unknown>>(
  url: string,
  sql: string,
  values?: unknown[],
): Promise<Row[]> {
  const pool = pools.get(url);
  if (pool) return (await pool.query<Row>(sql, values)).rows;

  const client = new pg.Client(url);
  // A lost connection also rejects the query.
  client.on('error', () => {});
  await client.connect();
  try {
    return (await client.query<Row>(sql, values)).rows;
  } finally {
    await client.end();
  }
}

export function withDatabaseName(url: string, name: string): string {
  const changed = new URL(url);
  changed.pathname = name;
  return changed.href;
}
