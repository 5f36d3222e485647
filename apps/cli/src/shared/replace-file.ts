import { randomUUID } from 'node:crypto';
import { access, constants, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

/** Where a write must go so that every link stays a link, even one to a file that is yet to be made. */
export async function resolveLinks(file: string): Promise<string> {
  try {
    return await realpath(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    const link = await readlink(file).catch(() => undefined);
    return link === undefined ? file : resolveLinks(resolve(await realpath(dirname(file)), link));
  }
}

/** Writes a temporary file and renames it, so that no reader sees half a file. The mode and the owner stay. */
export async function replaceFile(file: string, bytes: Buffer): Promise<void> {
  const before = await stat(file).catch(() => undefined);
  // A rename would replace a read-only file too.
  if (before) await access(file, constants.W_OK);
  const temporary = `${file}.${randomUUID()}`;
  const handle = await open(temporary, 'wx', before ? 0o600 : 0o666);
  try {
    await handle.writeFile(bytes);
    if (before) {
      // Only root may change a file's owner, so a failure is ignored.
      await handle.chown(before.uid, before.gid).catch(() => {});
      await handle.chmod(before.mode);
    }
    await handle.sync();
    await handle.close();
    await rename(temporary, file);
  } finally {
    await handle.close();
    await rm(temporary, { force: true });
  }
}
