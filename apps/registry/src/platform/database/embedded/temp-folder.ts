import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lstat, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';

export interface TempFolder {
  /** Does not exist yet. */
  path: string;
  remove(): Promise<void>;
}

/** Names a folder that is removed when this process ends, even by kill -9. */
export function createTempFolder(parent: string, id: string): TempFolder {
  const path = join(parent, `${id}-${randomBytes(8).toString('hex')}`);
  const janitor = spawn('/bin/sh', ['-c', 'read -r _; rm -rf -- "$1"', 'sh', path], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const janitorEnded = new Promise((resolve) => janitor.on('close', resolve).on('error', resolve));
  return {
    path,
    async remove(): Promise<void> {
      janitor.stdin.destroy();
      await janitorEnded;
      await rm(path, { recursive: true, force: true });
    },
  };
}

/** Removes the folders that an earlier run left because its clean-up process was killed too. */
export async function removeStaleTempFolders(parents: string[], id: string): Promise<void> {
  for (const parent of parents) {
    for (const name of await readdir(parent).catch(() => [])) {
      if (!name.startsWith(`${id}-`)) continue;
      const path = join(parent, name);
      const owner = (await lstat(path).catch(() => undefined))?.uid;
      if (owner === process.getuid?.()) await rm(path, { recursive: true, force: true });
    }
  }
}
