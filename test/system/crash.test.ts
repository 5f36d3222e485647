import { hash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { startEmbeddedPostgres } from '../../apps/registry/src/platform/database/embedded/embedded-postgres.js';
import { DOCUMENT } from '../support/api.js';
import { postmasterPid, scratchFolder } from '../support/embedded.js';
import { skillNames } from '../support/manifests.js';
import { type Service, spawnService } from '../support/service-process.js';
import { query } from '../support/sql.js';

const KILLS = Number(process.env.KILLS ?? 10);
const TEAMS = ['north', 'south'];

/** Every table that a publish writes gets a row that names this edition. */
const edition = (team: string, n: number) => ({
  visibility: 'public',
  hosts: [`${team}-${n}.internal`],
  skills: [{ name: `edition-${n}`, requires: [`skill:elsewhere/edition-${n}`] }],
});

it(
  `loses no acknowledged revision and leaves none half written in ${KILLS} kills`,
  { timeout: KILLS * 30_000 },
  async () => {
    const dataDir = scratchFolder();
    const acknowledged: { team: string; revision: number; n: number }[] = [];
    let editions = 0;
    let service: Service;
    onTestFinished(() => service?.stop());

    const publishNext = async (team: string) => {
      const n = ++editions;
      const reply = await service.publish(team, edition(team, n)).catch(() => undefined);
      if (reply?.status === 201) acknowledged.push({ team, revision: reply.json.revision, n });
      return reply?.status;
    };
    // One after another, so that a publish is under way whenever the kill comes.
    const publishUntilKilled = async (team: string) => {
      while ((await publishNext(team)) === 201);
    };

    const moments = fc.sample(fc.noBias(fc.tuple(fc.nat(150), fc.boolean())), { numRuns: KILLS, seed: 9 });
    for (const [delay, postgresToo] of moments) {
      service = await spawnService({ FRONTDESK_DATA_DIR: dataDir, FRONTDESK_RATE_LIMIT: '0' });
      expect(await Promise.all(TEAMS.map(publishNext))).toEqual([201, 201]);
      const publishing = Promise.all(TEAMS.map(publishUntilKilled));
      await setTimeout(delay);
      if (postgresToo) process.kill(postmasterPid(dataDir), 'SIGKILL');
      await service.stop('SIGKILL');
      await publishing;
    }

    const postgres = await startEmbeddedPostgres({ dataDir });
    try {
      service = await spawnService({ DATABASE_URL: postgres.url });
      for (const { team, revision, n } of acknowledged) {
        const { json } = await service.admin('GET', `/v1/domains/${team}/revisions/${revision}`);
        expect(json.manifest.entries[0].name).toBe(`edition-${n}`);
      }
      for (const team of TEAMS) await expectWhole(service, postgres.url, team);
      console.log(
        `${KILLS} kills, ${acknowledged.length} acknowledged publishes, ${editions - acknowledged.length} cut off`,
      );
    } finally {
      await service!.stop();
      await postgres.stop();
    }
  },
);

async function expectWhole(service: Service, databaseUrl: string, team: string) {
  const rows = (sql: string) => query<any>(databaseUrl, sql, [team]);
  const revisions = await rows('SELECT number, digest, manifest FROM revisions WHERE org_id = $1 ORDER BY number');
  const numbers = revisions.map((_, index) => index + 1);
  const manifests = revisions.map((revision) => JSON.parse(revision.manifest));
  const live = manifests.at(-1);

  expect(revisions.map((revision) => revision.number)).toEqual(numbers);
  for (const { digest, manifest } of revisions) expect(digest).toBe(`sha256:${hash('sha256', manifest)}`);
  const announced = await rows(
    "SELECT data FROM changes WHERE subject = $1 AND type = 'domain.published' ORDER BY seq",
  );
  expect(announced.map((change) => change.data.revision)).toEqual(numbers);
  const grants = await rows('SELECT host FROM host_grants WHERE org_id = $1');
  expect(new Set(grants.map((grant) => grant.host))).toEqual(new Set(manifests.flatMap((manifest) => manifest.hosts)));
  expect(await rows('SELECT reference FROM requirements WHERE org_id = $1')).toEqual([
    { reference: `skill:${live.entries[0].name}` },
  ]);
  const { json } = await service.call('GET', DOCUMENT, { host: live.hosts[0] });
  expect([json.revision, skillNames(json)]).toEqual([numbers.length, [live.entries[0].name]]);
}
