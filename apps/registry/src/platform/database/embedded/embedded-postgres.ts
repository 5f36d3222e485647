import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { prepareBinaries } from './binaries.js';
import { lockFolder } from './folder-lock.js';
import { openHome } from './home.js';
import { SUPERUSER, ensureInitialised } from './initdb.js';
import { type Log, startServer } from './server.js';

export interface EmbeddedPostgresOptions {
  /** Created when missing. The cluster lives in its `postgres` subfolder. */
  dataDir: string;
  log?: Log;
  /** For a cluster that is deleted after use: it skips the work that lets data survive a power cut. */
  throwaway?: boolean;
}

export interface EmbeddedPostgres {
  /** Holds the password. It stays the same until `stop`, even when Postgres has to be restarted. */
  url: string;
  stop(): Promise<void>;
}

const SILENT: Log = { info: (): void => {}, warn: (): void => {} };

/** Starts a private Postgres on a free loopback port, creating its cluster on first use. */
export async function startEmbeddedPostgres(options: EmbeddedPostgresOptions): Promise<EmbeddedPostgres> {
  const dataDir = resolve(options.dataDir);
  const log = options.log ?? SILENT;
  const cleanUps: (() => Promise<void>)[] = [];
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= runLastFirst(cleanUps));

  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    cleanUps.push(await lockFolder(dataDir));
    const home = await openHome(dataDir);
    cleanUps.push(() => home.close());
    const binaries = await prepareBinaries(home);
    cleanUps.push(() => binaries.remove());
    const password = await ensureInitialised(home, binaries, log);
    const server = await startServer(home, binaries, log, options.throwaway);
    cleanUps.push(() => server.stop());
    return { url: `postgresql://${SUPERUSER}:${password}@127.0.0.1:${server.port}/postgres`, stop };
  } catch (error) {
    await stop();
    throw explained(error, dataDir);
  }
}

async function runLastFirst(steps: (() => Promise<void>)[]): Promise<void> {
  try {
    await steps.pop()?.();
  } finally {
    if (steps.length > 0) await runLastFirst(steps);
  }
}

/** Adds advice to an error of the operating system. Our own errors already say what to do. */
function explained(error: unknown, dataDir: string): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error;
  return new Error(
    `The embedded database cannot use ${dataDir} (${error.message}). ` +
      'Set FRONTDESK_DATA_DIR to a local folder that you can write to, or set DATABASE_URL.',
    { cause: error },
  );
}
