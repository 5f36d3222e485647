import { afterAll, beforeAll, expect, it } from 'vitest';
import { expectSound, settled, useBrowser } from '../support/browser.js';
import { scriptBytesOf } from '../support/chromium.js';
import { createDatabase } from '../support/database.js';
import { spawnService, type Service } from '../support/service-process.js';
import { query } from '../support/sql.js';

const TEAMS = 10_000;
const MOST_ELEMENTS = 1500;
const TEMPLATE = {
  visibility: 'public',
  description: 'What team-template looks after.',
  mcp_servers: { main: { endpoint: 'https://mcp.team-template.test/', tools: [{ name: 'old', deprecated: true }] } },
  skills: [{ name: 'use', requires: ['skill:team-needed/use'] }],
};

const open = useBrowser();
let database: Awaited<ReturnType<typeof createDatabase>>;
let service: Service;
beforeAll(async () => {
  database = await createDatabase();
  const first = await spawnService({ DATABASE_URL: database.url });
  await first.publish('team-template', TEMPLATE);
  await first.stop();
  await copyTemplate(database.url);
  service = await spawnService({ DATABASE_URL: database.url });
});
afterAll(async () => {
  await service.stop();
  await database.drop();
});

/** In SQL, since that many publishes take minutes. Each team needs the one with a quarter of its number. */
function copyTemplate(url: string) {
  return query(
    url,
    `CREATE TEMP TABLE copies AS
       SELECT 'team-' || lpad(n::text, 5, '0') AS id, 'team-' || lpad((n / 4)::text, 5, '0') AS needed
       FROM generate_series(1, ${TEAMS - 1}) n;
     INSERT INTO domains (org_id, head, live) SELECT id, 1, true FROM copies;
     INSERT INTO revisions (org_id, number, digest, author, manifest)
       SELECT id, 1, digest, author, replace(replace(manifest, 'team-template', id), 'team-needed', needed)
       FROM copies, revisions`,
  );
}

it('loads at most 150 KB of compressed script for the first page', async () => {
  const page = await open(service.url);
  await settled(page);
  const bytes = await scriptBytesOf(page);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThanOrEqual(150_000);
});

it('reaches any of 10,000 teams, while every page stays small', async () => {
  const page = await open(service.url);
  const expectSmall = async () => {
    await settled(page);
    expect(await page.locator('*').count(), page.url()).toBeLessThan(MOST_ELEMENTS);
  };
  await page.getByRole('link', { name: 'Next page' }).click();
  await page.getByRole('link', { name: 'team-00049' }).waitFor();
  await expectSmall();

  await page.getByRole('searchbox').fill('team-09876');
  await expect.poll(() => page.locator('.result a').first().textContent()).toBe('team-09876');
  await expectSmall();

  await page.getByRole('link', { name: 'Overview' }).click();
  await page.getByRole('link', { name: '10,000 deprecated' }).waitFor();
  await expectSmall();

  await page.getByRole('link', { name: 'Dependencies' }).click();
  await page.getByLabel('Team to centre on').fill('team-09876');
  await page.keyboard.press('Enter');
  await page.locator('.graph').getByRole('link', { name: 'team-09876' }).waitFor();
  await expectSmall();
  await expectSound(page, 'graph-large');
});
