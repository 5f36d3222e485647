import { rm, rmdir, stat, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

/** Longer than any holder can take, so a lock this old was left by a run that died. */
const STALE_LOCK_MS = 30_000;

/** Runs `work` under a lock file, so that concurrent commands change `file` one at a time. */
export async function withLock<Result>(
  file: string,
  cannotLock: (error: unknown) => Error,
  work: () => Promise<Result>,
): Promise<Result> {
  const lock = `${file}.lock`;
  while (!(await take(lock, cannotLock))) {
    const held = await stat(lock).catch(() => undefined);
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) await clear(lock, held.isDirectory(), cannotLock);
    else await sleep(50);
  }
  return work().finally(() => rm(lock, { force: true }));
}

/** Other programs that lock the same file make an empty folder of that name. */
async function clear(lock: string, isFolder: boolean, cannotLock: (error: unknown) => Error): Promise<void> {
  try {
    await (isFolder ? rmdir(lock) : rm(lock));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw cannotLock(error);
  }
}

async function take(lock: string, cannotLock: (error: unknown) => Error): Promise<boolean> {
  try {
    await writeFile(lock, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw cannotLock(error);
  }
}
