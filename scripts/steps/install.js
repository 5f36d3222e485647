import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exclusively } from './exclusively.js';
import { readIfPresent } from './files.js';
import { ROOT, run } from './processes.js';

const NPM_INSTALL = [
  'install',
  '--no-save',
  // NODE_ENV=production would leave out the compiler.
  '--include=dev',
  '--include=optional',
  // Nothing here needs an install script, and Prisma's would download an engine.
  '--ignore-scripts',
  '--no-audit',
  '--no-fund',
  // The npm that runs this script hands down its own settings through the environment.
  '--no-global',
  '--location=project',
  '--no-dry-run',
];

/** @typedef {{ version?: string, link?: true, resolved?: string, dev?: true, optional?: true, devOptional?: true }} Locked */

/**
 * @param {{ dev: boolean }} [wanted] whether the development tools count
 * @returns {boolean} whether every package that all platforms need is there, at its locked version
 */
export function isInstalled(wanted = { dev: true }) {
  /** @type {{ packages: Record<string, Locked> }} */
  const lock = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  return Object.entries(lock.packages).every(([path, { version, link, resolved = '', dev, optional, devOptional }]) => {
    // The lock file does not say which links are for development only.
    if (path === '' || optional || ((dev || devOptional || link) && !wanted.dev)) return true;
    const installed = JSON.parse(readIfPresent(join(ROOT, path, 'package.json')) ?? '{}');
    return installed.version === (link ? lock.packages[resolved]?.version : version);
  });
}

/** @returns {Promise<void>} */
export async function install() {
  if (isInstalled()) return;
  await exclusively(async () => {
    if (isInstalled()) return;
    console.error('Installing dependencies');
    await run('npm', [...NPM_INSTALL, `--prefix=${ROOT}`], { stdio: ['ignore', 2, 2] });
  });
}
