import { lchown, mkdir, open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

const NOBODY = { uid: 65534, gid: 65534 };

/** The folder that holds the cluster, and the path by which Postgres reaches it. */
export interface Home {
  /** The folder as this process names it. */
  path: string;
  /** The same folder as Postgres names it. */
  pathForPostgres: string;
  /** Unique on this machine. It marks this cluster's processes and temporary files. */
  id: string;
  /** Set only under root: the user that Postgres runs as, and the open folder that it inherits as descriptor 3. */
  handOver?: { uid: number; gid: number; fd: number };
  close(): Promise<void>;
}

export async function openHome(dataDir: string): Promise<Home> {
  const path = join(dataDir, 'postgres');
  await mkdir(path, { recursive: true, mode: 0o700 });
  const { dev, ino, uid, gid } = await stat(path, { bigint: true });
  const id = `frontdesk-${dev}-${ino}`;
  if (process.getuid?.() !== 0) return { path, pathForPostgres: path, id, close: async (): Promise<void> => {} };

  if (process.platform !== 'linux') {
    throw new Error('Postgres does not run as root. Start Frontdesk as an ordinary user, or set DATABASE_URL.');
  }
  // Postgres refuses to run as root, and another user may not be allowed through the folders above this one.
  // An inherited descriptor leads straight in, so no parent folder has to be opened up.
  const owner = uid === 0n ? await giveToNobody(path) : { uid: Number(uid), gid: Number(gid) };
  const folder = await open(path, 'r');
  return {
    path,
    pathForPostgres: '/proc/self/fd/3',
    id,
    handOver: { ...owner, fd: folder.fd },
    close: (): Promise<void> => folder.close(),
  };
}

async function giveToNobody(folder: string): Promise<typeof NOBODY> {
  // The folder has content if root restored it from a copy. Its own owner changes last, so an interrupted run is
  // redone.
  for (const entry of [...(await readdir(folder, { recursive: true })), '.']) {
    await lchown(join(folder, entry), NOBODY.uid, NOBODY.gid);
  }
  return NOBODY;
}
