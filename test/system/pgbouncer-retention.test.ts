import { expect, it, onTestFinished } from 'vitest';
import { Retention } from '../../apps/registry/src/operations/retention/retention.js';
import { createDatabase } from '../support/database.js';
import { type Desk, startDesk } from '../support/desk.js';
import { offering } from '../support/manifests.js';
import { addOldRows } from '../support/old-rows.js';
import { startPgBouncer } from '../support/pgbouncer.js';
import { eventually } from '../support/processes.js';
import { query } from '../support/sql.js';

it('prunes from three replicas at once through PgBouncer, while they publish', async () => {
  const database = await createDatabase();
  onTestFinished(() => database.drop());
  const env = {
    DATABASE_URL: await startPgBouncer(database.url),
    FRONTDESK_AUDIT_RETENTION_DAYS: '30',
    FRONTDESK_REVISIONS_KEPT: '3',
  };
  const replicas: Desk[] = [await startDesk(env), await startDesk(env), await startDesk(env)];
  for (const desk of replicas) onTestFinished(() => desk.stop());
  await addOldRows(database.url);

  const sweeps = Promise.all(replicas.map((desk) => desk.app.get(Retention).sweep()));
  for (let turn = 0; turn < 12; turn++) {
    expect((await replicas[turn % 3].publish('team', offering(`skill-${turn}`))).status).toBe(201);
  }
  await sweeps;

  const left = `SELECT (SELECT count(*)::int FROM revisions WHERE org_id <> 'team') AS revisions,
    (SELECT count(*)::int FROM revisions WHERE org_id = 'team' AND number > 9) AS newest,
    (SELECT count(*)::int FROM audit_events) AS events`;
  await eventually(async () =>
    expect(await query(database.url, left)).toEqual([{ revisions: 1100 * 3, newest: 3, events: 1 + 12 }]),
  );
  let counted = 0;
  for (const desk of replicas) {
    expect(desk.logs.join()).not.toContain('Cannot delete');
    counted += Number(
      /deleted_rows_total\{table="audit_events"\} (\d+)/.exec((await desk.call('GET', '/metrics')).text)![1],
    );
  }
  expect(counted).toBe(1200);
});
