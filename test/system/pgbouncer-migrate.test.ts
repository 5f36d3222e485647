import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { migrate } from '../../apps/registry/src/database/migrate.js';
import { createDatabase } from '../support/database.js';
import { scratchFolder } from '../support/embedded.js';
import { eventually, freePort } from '../support/processes.js';
import { query } from '../support/sql.js';

/** Puts PgBouncer in transaction mode before a database, and returns the URL that leads through it. */
async function startPgBouncer(databaseUrl: string): Promise<string> {
  const url = new URL(databaseUrl);
  const port = await freePort();
  const folder = scratchFolder(0o755);
  writeFileSync(join(folder, 'users'), `"${url.username}" "${url.password}"\n`);
  writeFileSync(
    join(folder, 'pgbouncer.ini'),
    [
      '[databases]',
      `* = host=${url.hostname} port=${url.port}`,
      '[pgbouncer]',
      'listen_addr = 127.0.0.1',
      `listen_port = ${port}`,
      'unix_socket_dir =',
      'auth_type = scram-sha-256',
      `auth_file = ${join(folder, 'users')}`,
      'pool_mode = transaction',
      'default_pool_size = 3',
      'server_round_robin = 1',
    ].join('\n'),
  );
  const user = process.getuid?.() === 0 ? ['--user=nobody'] : [];
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn('pgbouncer', [...user, join(folder, 'pgbouncer.ini')], { stdio: 'ignore', env });
  onTestFinished(() => void child.kill('SIGKILL'));

  url.port = String(port);
  await eventually(() => query(url.href, 'SELECT 1'));
  return url.href;
}

it('migrates once through PgBouncer when more replicas start than it has connections, and keeps no lock', async () => {
  const database = await createDatabase({ empty: true });
  onTestFinished(() => database.drop());
  const url = await startPgBouncer(database.url);

  const results = await Promise.all(Array.from({ length: 8 }, () => migrate(url)));

  expect(results.filter((names) => names.length > 0)).toHaveLength(1);
  const locks = `SELECT objid FROM pg_locks JOIN pg_database ON pg_database.oid = database
    WHERE locktype = 'advisory' AND datname = current_database()`;
  expect(await query(database.url, locks)).toEqual([]);
});
