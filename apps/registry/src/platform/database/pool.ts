import pg from 'pg';
import { abortableSocket } from '../connections/sockets.js';

/** How long one query or transaction may keep a connection. */
const LEASE_MS = 8000;
/**
 * TCP keep-alive. With the system's default of two hours, a migration or a listener would wait that long on a dead
 * host.
 */
const KEEP_ALIVE_MS = 10_000;

/** Once `severed` aborts, the connection fails as if the database had gone, whatever it is waiting for. */
export function connectionTo(databaseUrl: string, severed?: AbortSignal): pg.ClientConfig {
  return {
    connectionString: databaseUrl,
    application_name: 'frontdesk',
    connectionTimeoutMillis: 4000,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
    ...(severed && { stream: () => abortableSocket(severed) }),
  };
}

/**
 * A pool that closes a connection which is kept too long, so that a database that hangs is noticed like one that
 * refuses. A query timeout would not do: it hands the connection back with its transaction, and its locks, still open.
 */
export function createPool(databaseUrl: string, severed?: AbortSignal): pg.Pool {
  const pool = new pg.Pool(connectionTo(databaseUrl, severed));
  const deadlines = new WeakMap<pg.PoolClient, NodeJS.Timeout>();
  pool.on('acquire', (client) => {
    const close = (): void => void client.end().catch(() => {});
    deadlines.set(client, setTimeout(close, LEASE_MS));
  });
  pool.on('release', (_error, client) => clearTimeout(deadlines.get(client)));
  // An idle connection that breaks is dropped by the pool, and the next query reports the outage.
  pool.on('error', () => {});
  return pool;
}
