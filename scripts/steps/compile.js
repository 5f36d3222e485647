import { chmodSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleWeb } from './bundle-web.js';
import { bundleClient, bundleThreads } from './bundle.js';
import { CACHE, exclusively } from './exclusively.js';
import { STAMP, fingerprint, isStamped, listFiles, moveInto } from './files.js';
import { GENERATED } from './generate.js';
import { ROOT, runTool } from './processes.js';
import { schemaFiles } from './schema-files.js';

export const DIST = join(ROOT, 'dist');
export const BIN_IN_DIST = join('apps', 'cli', 'src', 'main.js');
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];

/** @returns {string[]} every file that decides what `dist` holds, relative to the repository */
export function buildInputs() {
  const files = ['apps', 'libs', 'scripts'].flatMap((top) => listFiles(join(ROOT, top)).map((file) => join(top, file)));
  const sources = files.filter((file) => !file.endsWith('.test.ts') && !file.startsWith(GENERATED));
  return [...SETTINGS, ...schemaFiles(), ...sources];
}

/** @returns {boolean} */
export function isCompiled() {
  return isStamped(DIST, fingerprint(buildInputs()));
}

/**
 * Brings `dist` up to date. It does not check types: `npm run typecheck` does.
 * @returns {Promise<void>}
 */
export async function compile() {
  if (isCompiled()) return;
  await exclusively(async () => {
    const inputs = fingerprint(buildInputs());
    if (isStamped(DIST, inputs)) return;
    console.error('Compiling');
    // Compiled elsewhere first, because tsc never removes the output of a source file that is gone.
    const staging = join(CACHE, 'dist');
    rmSync(staging, { recursive: true, force: true });
    await runTool('tsc', ['--project', 'tsconfig.build.json', '--outDir', staging], { stdio: ['ignore', 2, 2] });
    if (existsSync(join(staging, BIN_IN_DIST))) chmodSync(join(staging, BIN_IN_DIST), 0o755);
    await Promise.all([bundleClient(join(staging, 'downloads')), bundleThreads(staging)]);
    await bundleWeb(join(staging, 'web'));
    rmSync(join(DIST, STAMP), { force: true });
    moveInto(staging, DIST);
    writeFileSync(join(DIST, STAMP), inputs);
  });
}
