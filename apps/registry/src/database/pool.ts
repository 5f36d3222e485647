import pg from 'pg';

/** How long one query or transaction may keep a connection. */
const LEASE_MS = 8000;

export function connectionTo(databaseUrl: string): pg.ClientConfig {
  return {
    connectionString: databaseUrl,
    application_name: 'frontdesk',
    connectionTimeoutMillis: 4000,
    keepAlive: true,
  };
}

/**
 * A pool that closes a connection which is kept too long, so that a database that hangs is noticed like one that
 * refuses. A query timeout would not do: it hands the connection back with its transaction, and its locks, still open.
 */
export function createPool(databaseUrl: string): pg.Pool {
  const pool = new pg.Pool(connectionTo(databaseUrl));
  const deadlines = new WeakMap<pg.PoolClient, NodeJS.Timeout>();
  pool.on('acquire', (client) => {
    const close = (): void => void (client as unknown as pg.Client).end().catch(() => {});
    deadlines.set(client, setTimeout(close, LEASE_MS));
  });
  pool.on('release', (_error, client) => clearTimeout(deadlines.get(client)));
  // An idle connection that breaks is dropped by the pool, and the next query reports the outage.
  pool.on('error', () => {});
  return pool;
}
