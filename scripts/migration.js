// Writes the SQL that takes the existing migrations to the schema in prisma/.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DIST } from './steps/compile.js';
import { ROOT, runScript } from './steps/processes.js';
import { schemaText } from './steps/schema-files.js';
import { setUp } from './steps/set-up.js';

const name = process.argv[2] ?? '';
if (!/^[a-z0-9_]+$/.test(name)) {
  console.error('Usage: npm run migration -- name_in_snake_case');
  process.exit(2);
}

await runScript(async () => {
  await setUp();
  const sql = await missingSql();
  if (sql === '') {
    console.error('The migrations already match the schema.');
    return;
  }
  const timestamp = new Date().toISOString().replaceAll(/\D/g, '').slice(0, 14);
  const folder = join(ROOT, 'prisma', 'migrations', `${timestamp}_${name}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'migration.sql'), sql);
  console.log(join(folder, 'migration.sql'));
});

/** @returns {Promise<string>} */
async function missingSql() {
  // Imported late, because a fresh clone has none of these before the set-up.
  const built = pathToFileURL(join(DIST, 'apps/registry/src/platform/database/'));
  const { startEmbeddedPostgres } = await import(`${built.href}embedded/embedded-postgres.js`);
  const { migrate } = await import(`${built.href}migrate.js`);
  const { diffAgainstSchema } = await import('./steps/schema-diff.js');

  const dataDir = mkdtempSync(join(tmpdir(), 'frontdesk-migration-'));
  let postgres;
  try {
    postgres = await startEmbeddedPostgres({ dataDir });
    await migrate(postgres.url);
    return await diffAgainstSchema(postgres.url, schemaText());
  } finally {
    await postgres?.stop();
    rmSync(dataDir, { recursive: true, force: true });
  }
}
