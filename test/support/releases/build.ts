import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { CACHE, exclusively } from '../../../scripts/steps/exclusively.js';

const run = promisify(execFile);

/** The folder of a checkout that has its dependencies and its `dist`. */
export type Build = string;

export const CURRENT: Build = fileURLToPath(new URL('../../..', import.meta.url));
/** For a hook that builds a release, or runs its CLI some thirty times. */
export const SETUP_TIMEOUT_MS = 600_000;

export const binOf = (build: Build) => join(build, 'dist/apps/cli/src/main.js');

/** Builds a release from git history, with its own lock file and scripts, unless `.cache` has it. */
export async function buildRelease(commit: string): Promise<Build> {
  const folder = join(CACHE, 'releases', commit);
  const stamp = join(folder, '.built');
  await exclusively(async () => {
    if (existsSync(stamp)) return;
    await extract(commit, folder);
    await run('npm', ['run', 'build'], { cwd: folder });
    writeFileSync(stamp, '');
  });
  return folder;
}

async function extract(commit: string, folder: string) {
  await run('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: CURRENT }).catch((cause) => {
    throw new Error(`Git does not have the release ${commit}. In a shallow clone, run "git fetch --unshallow".`, {
      cause,
    });
  });
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = join(folder, 'source.tar');
  await run('git', ['archive', '--output', archive, commit], { cwd: CURRENT });
  await run('tar', ['-xf', archive], { cwd: folder });
  rmSync(archive);
}
