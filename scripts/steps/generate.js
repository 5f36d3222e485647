import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exclusively } from './exclusively.js';
import { STAMP, fingerprint, isStamped } from './files.js';
import { ROOT, runTool } from './processes.js';
import { schemaFiles } from './schema-files.js';

export const GENERATED = join('apps', 'registry', 'src', 'platform', 'database', 'generated');

/**
 * Writes the Prisma client, unless it matches the schema already.
 * @returns {Promise<void>}
 */
export async function generate() {
  const folder = join(ROOT, GENERATED);
  const inputs = fingerprint([...schemaFiles(), 'node_modules/prisma/package.json']);
  if (isStamped(folder, inputs)) return;
  await exclusively(async () => {
    if (isStamped(folder, inputs)) return;
    console.error('Generating the Prisma client');
    await runTool('prisma', ['generate', '--no-hints', '--schema=prisma'], {
      stdio: ['ignore', 'ignore', 2],
      // `generate` never runs the schema engine, yet downloads it unless this variable names an existing file.
      env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
    });
    writeFileSync(join(folder, STAMP), inputs);
  });
}
