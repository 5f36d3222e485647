import { randomUUID } from 'node:crypto';
import { access, constants, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

/** Where a write must go so that every link stays a link, even one to a file that is yet to be made. */
export async function behindLinks(file: string): Promise<string> {
  try {
    return await realpath(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    const link = await readlink(file).catch(() => undefined);
    return link === undefined ? file : behindLinks(resolve(await realpath(dirname(file)), link));
  }
}

/** Written aside and renamed, so that no reader sees half a file. The mode and the owner stay. */
export async function replaceFile(file: string, bytes: Buffer): Promise<void> {
  const before = await stat(file).catch(() => undefined);
  // A rename would replace a read-only file too.
  if (before) await access(file, constants.W_OK);
  const draft = `${file}.${randomUUID()}`;
  const handle = await open(draft, 'wx', before ? 0o600 : 0o666);
  try {
    await handle.writeFile(bytes);
    if (before) {
      // Only root may give a file away.
      await handle.chown(before.uid, before.gid).catch(() => {});
      await handle.chmod(before.mode);
    }
    await handle.sync();
    await handle.close();
    await rename(draft, file);
  } finally {
    await handle.close();
    await rm(draft, { force: true });
  }
}
