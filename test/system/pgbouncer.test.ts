import { expect, it, onTestFinished } from 'vitest';
import { migrate } from '../../apps/registry/src/platform/database/migrate.js';
import { createDatabase } from '../support/database.js';
import { startDesk } from '../support/desk.js';
import { connectMcp } from '../support/mcp-clients.js';
import { startMcpServer } from '../support/mcp-server.js';
import { startPgBouncer } from '../support/pgbouncer.js';
import { eventually } from '../support/processes.js';
import { query } from '../support/sql.js';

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

it.each([
  ['alone', false],
  ['with a direct address beside it', true],
])('runs two replicas through PgBouncer %s', async (_, hasDirect) => {
  const database = await createDatabase({ empty: true });
  onTestFinished(() => database.drop());
  const server = await startMcpServer();
  onTestFinished(() => server.stop());
  const env = {
    DATABASE_URL: await startPgBouncer(database.url),
    DATABASE_DIRECT_URL: hasDirect ? database.url : '',
    FRONTDESK_PROBE_SECONDS: '1',
  };
  const [one, other] = await Promise.all([startDesk(env), startDesk(env)]);
  onTestFinished(async () => void (await Promise.all([one.stop(), other.stop()])));
  const statusAtOther = async () => (await other.document('team')).json.mcp_servers.s.status;

  await one.publish('team', { visibility: 'public', mcp_servers: { s: { endpoint: server.url } } });
  await eventually(async () => expect(await statusAtOther()).toBe('up'));
  await server.stop();
  await eventually(async () => expect(await statusAtOther()).toBe('down'));

  const elsewhere = (url: URL, init: RequestInit) =>
    fetch(init.method === 'POST' ? String(url).replace(one.url, other.url) : url, init);
  const client = await connectMcp('1.x over SSE', `${one.url}/sse`, { fetch: elsewhere });
  const { structuredContent } = await client.callTool({ name: 'search', arguments: { query: 'plan' } });
  expect(structuredContent.results[0].id).toBe('tool:team/s/plan');
  expect([...one.logs, ...other.logs].filter((line) => /"level":(40|50|"warn"|"error")/.test(line))).toEqual([]);
});
