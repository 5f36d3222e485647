import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { createDatabase } from '../../support/database.js';
import { eventually } from '../../support/processes.js';
import { type Answers, answersOf } from '../../support/releases/answers.js';
import { type Build, SETUP_TIMEOUT_MS, buildRelease, CURRENT } from '../../support/releases/build.js';
import { type Neighbours, startNeighbours } from '../../support/releases/neighbours.js';
import { createHome, type Home, type Service, serving } from '../../support/releases/programs.js';
import { RELEASES } from '../../support/releases/releases.js';
import { SAME_URL, storeData, type StoredData } from '../../support/releases/stored-data.js';
import { embeddedUrl, exportedPart, lossesIn, readTables } from '../../support/releases/tables.js';
import { query } from '../../support/sql.js';

describe.each(RELEASES)('the current build, with what the release %s stored', (commit) => {
  let release: Build;
  let home: Home;
  let neighbours: Neighbours;
  let stored: StoredData;

  beforeAll(async () => {
    [home, neighbours] = [createHome(), await startNeighbours()];
    return () => (home.remove(), neighbours.stop());
  });
  beforeAll(async () => {
    release = await buildRelease(commit);
    stored = await storeData(release, home, neighbours);
    return () => stored.snapshot.close();
  }, SETUP_TIMEOUT_MS);

  /** An answer may have gained fields. */
  async function expectAnswers(service: Service, before: Answers) {
    expect(before['reader /v1/domains/payments']).toMatchObject({ status: 200, body: { revision: 3 } });
    const now = await answersOf(service, stored.tokens);
    for (const [request, answer] of Object.entries(before)) expect(now[request], request).toMatchObject(answer);
  }

  it('has its migrations, byte for byte', () => {
    const read = (build: Build, name: string) => readFileSync(join(build, 'prisma/migrations', name), 'utf8');
    const names = readdirSync(join(release, 'prisma/migrations'), { recursive: true, encoding: 'utf8' });
    const migrations = names.filter((name) => name.endsWith('.sql'));
    expect(migrations).not.toEqual([]);
    for (const name of migrations) expect(read(CURRENT, name), name).toBe(read(release, name));
  });

  it('opens its data folder, and delivers the webhooks that were waiting', async () => {
    await serving(CURRENT, { ...SAME_URL, FRONTDESK_DATA_DIR: stored.dataDir }, async (service) => {
      const url = embeddedUrl(stored.dataDir);
      expect(lossesIn(stored.tables, await readTables(url)), 'Lost from the data folder').toEqual([]);
      await expectAnswers(service, stored.answers);

      const idsOf = (requests: any[]) => requests.map(({ headers }) => headers['webhook-id']).toSorted();
      const refused = neighbours.toBusyReceiver.splice(0);
      expect(refused).toHaveLength(3);
      // Stands in for the hour that the receiver asked for.
      await query(url, 'UPDATE frontdesk_jobs.job SET start_after = now()');
      await eventually(() => expect(idsOf(neighbours.toBusyReceiver)).toEqual(idsOf(refused)));
      for (const { body, headers } of neighbours.toBusyReceiver)
        new Webhook(stored.webhookSecret).verify(body, headers);
    });
  });

  it('serves its snapshot while the database is away', async () => {
    await serving(CURRENT, stored.snapshot.env, (service) => expectAnswers(service, stored.snapshot.answers));
  });

  it('imports its export', async () => {
    const database = await createDatabase();
    onTestFinished(() => database.drop());
    const exported = exportedPart(stored.tables, stored.exportFile);
    expect(exported.revisions.columns).toContain('manifest');

    await serving(CURRENT, { ...SAME_URL, DATABASE_URL: database.url }, async (service) => {
      await home.run(CURRENT, `import ${stored.exportFile}`, service.adminEnv);
      expect(lossesIn(exported, await readTables(database.url)), 'Lost from the export').toEqual([]);
      await expectAnswers(service, stored.answers);
    });
  });
});
