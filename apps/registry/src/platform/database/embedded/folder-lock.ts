import { randomBytes, randomInt } from 'node:crypto';
import { mkdtemp, readdir, rename, rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { holdUnixSocket, isUnixSocketHeld } from '../../connections/sockets.js';

const CLAIM_NAME = /^lock-[0-9a-f]{12}$/;
const ATTEMPTS = 6;
// A socket's path may have 104 bytes on macOS and 108 on Linux, the claim's name included.
const LONGEST_FOLDER_PATH = 75;

type Release = () => Promise<void>;

/**
 * Takes a folder for this process alone. The claim is a listening socket in the folder: the kernel closes it however
 * the process ends, so unlike a pid file it cannot go stale or point at a stranger.
 */
export async function lockFolder(folder: string): Promise<Release> {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const release = await withShortPath(folder, (shortPath) => tryLock(folder, shortPath));
    if (release) return release;
    // Two processes that claim at the same moment both withdraw; the jitter lets one of them win next time.
    await sleep(randomInt(20, 150));
  }
  throw new Error(
    `The data folder ${folder} is in use by another Frontdesk. Stop that one, or set FRONTDESK_DATA_DIR to another folder.`,
  );
}

async function tryLock(folder: string, shortPath: string): Promise<Release | undefined> {
  const name = `lock-${randomBytes(6).toString('hex')}`;
  // The claim gets its real name only once it answers, so that nobody takes it for a dead one.
  const server = await holdUnixSocket(join(shortPath, `${name}.new`));
  await rename(join(folder, `${name}.new`), join(folder, name));
  const release = async (): Promise<void> => {
    server.close();
    await rm(join(folder, name), { force: true });
  };

  for (const other of await readdir(folder)) {
    if (other === name || !CLAIM_NAME.test(other)) continue;
    if (await isUnixSocketHeld(join(shortPath, other))) {
      await release();
      return undefined;
    }
    await rm(join(folder, other), { force: true });
  }
  return release;
}

async function withShortPath<T>(folder: string, use: (path: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(folder) <= LONGEST_FOLDER_PATH) return use(folder);
  // Not TMPDIR, which may be just as long.
  const parent = await mkdtemp('/tmp/frontdesk-link-');
  try {
    await symlink(folder, join(parent, 'data'));
    return await use(join(parent, 'data'));
  } finally {
    await rm(parent, { recursive: true, force: true });
  }
}
