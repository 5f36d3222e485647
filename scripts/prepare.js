// npm runs this after `npm ci`, before `npm pack`, and when the package is installed from git.
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DIST, buildInputs, isCompiled } from './steps/compile.js';
import { restoreGlobalTarget } from './steps/global-git-install.js';
import { isInstalled } from './steps/install.js';
import { ROOT, run, runScript } from './steps/processes.js';
import { setUp } from './steps/set-up.js';

await runScript(async () => {
  restoreGlobalTarget();
  const isProductionInstall = isInstalled({ dev: false }) && !isInstalled();
  if (!isProductionInstall) await setUp();
  else if (!isCompiled()) await buildInCopy();
});

/**
 * A production install has no compiler and should not gain one, so a throwaway copy installs it and builds.
 * @returns {Promise<void>}
 */
async function buildInCopy() {
  const copy = mkdtempSync(join(tmpdir(), 'frontdesk-build-'));
  try {
    for (const file of [...buildInputs(), '.npmrc']) {
      if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
    }
    await run(process.execPath, [join(copy, 'scripts', 'build.js')], { cwd: copy });
    rmSync(DIST, { recursive: true, force: true });
    cpSync(join(copy, 'dist'), DIST, { recursive: true });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
