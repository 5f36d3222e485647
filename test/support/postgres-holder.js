// Stands in for the service in tests that kill it: starts the built embedded database and prints its URL.
import { Client } from 'pg';
import { startEmbeddedPostgres } from '../../dist/apps/registry/src/platform/database/embedded/embedded-postgres.js';

const interrupted = new Promise((resolve) => process.on('SIGINT', resolve));
const postgres = await startEmbeddedPostgres({ dataDir: process.argv[2] });
const client = new Client(postgres.url).on('error', () => {});
await client.connect();
console.log(postgres.url);

await interrupted;
// Like a request that is still being answered.
await client.query('SELECT pg_sleep(0.3)');
await client.end();
await postgres.stop();
