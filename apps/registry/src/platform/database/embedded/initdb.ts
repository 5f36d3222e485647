import { randomBytes } from 'node:crypto';
import { constants, existsSync } from 'node:fs';
import { open, readFile, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Binaries } from './binaries.js';
import type { Home } from './home.js';
import { startProgram } from './program.js';
import type { Log } from './server.js';

export const SUPERUSER = 'frontdesk';
const DRAFT_PREFIX = 'draft-';

/** Creates the cluster unless it exists, and returns its password. */
export async function ensureInitialised(home: Home, binaries: Binaries, log: Log): Promise<string> {
  if (!existsSync(join(home.path, 'data'))) {
    log.info(`Creating the embedded database in ${home.path}`);
    await createCluster(home, binaries);
  }
  await removeDrafts(home);
  await makePrivate(join(home.path, 'data'));
  return readPassword(home);
}

async function createCluster(home: Home, binaries: Binaries): Promise<void> {
  await writeForPostgres(home, 'password', `${randomBytes(24).toString('hex')}\n`);
  // Built under another name and then renamed, so that `data` is either complete or absent.
  const draft = DRAFT_PREFIX + randomBytes(6).toString('hex');
  const command = [
    binaries.initdb,
    `--pgdata=${join(home.pathForPostgres, draft)}`,
    `--username=${SUPERUSER}`,
    `--pwfile=${join(home.pathForPostgres, 'password')}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    // The built-in locale sorts the same everywhere, whatever the system's C library does.
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
  ];
  const { succeeded, report } = await startProgram(home, command, { env: await userNameEnvironment(home) }).ended;
  if (!succeeded) {
    const advice = report.includes('could not look up effective user ID')
      ? 'Run Frontdesk as a user listed in /etc/passwd, or install nss_wrapper (Debian: libnss-wrapper).'
      : 'Check that the folder is on a local disk with free space, or set DATABASE_URL to use another Postgres.';
    throw new Error(`The embedded database could not be created in ${home.path}: ${report}\n${advice}`);
  }

  await rename(join(home.path, draft), join(home.path, 'data'));
  const folder = await open(home.path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** initdb insists that its user has a name, which an arbitrary uid in a container lacks. nss_wrapper supplies one. */
async function userNameEnvironment(home: Home): Promise<Record<string, string>> {
  if ((await startProgram(home, ['id', '-un']).ended).succeeded) return {};
  const uid = home.handOver?.uid ?? process.getuid?.();
  const gid = home.handOver?.gid ?? process.getgid?.();
  await writeForPostgres(home, 'nss-passwd', `${SUPERUSER}:x:${uid}:${gid}::/:/bin/false\n`);
  await writeForPostgres(home, 'nss-group', `${SUPERUSER}:x:${gid}:\n`);
  return {
    LD_PRELOAD: 'libnss_wrapper.so',
    NSS_WRAPPER_PASSWD: join(home.pathForPostgres, 'nss-passwd'),
    NSS_WRAPPER_GROUP: join(home.pathForPostgres, 'nss-group'),
  };
}

async function writeForPostgres(home: Home, name: string, content: string): Promise<void> {
  const path = join(home.path, name);
  await rm(path, { force: true });
  // Exclusive, so that root never follows a link in a folder that another user owns.
  const file = await open(path, 'wx', 0o600);
  try {
    if (home.handOver) await file.chown(home.handOver.uid, home.handOver.gid);
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Kubernetes may open a volume up to its `fsGroup` at each mount, and Postgres then refuses to start. */
async function makePrivate(path: string): Promise<void> {
  const folder = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW).catch(() => undefined);
  // If this fails and it matters, Postgres says so.
  await folder?.chmod(0o700).catch(() => {});
  await folder?.close();
}

async function removeDrafts(home: Home): Promise<void> {
  for (const name of await readdir(home.path)) {
    if (!name.startsWith(DRAFT_PREFIX)) continue;
    // An initdb whose parent was killed may still be writing there. The next start tries again.
    await rm(join(home.path, name), { recursive: true, force: true }).catch(() => {});
  }
}

async function readPassword(home: Home): Promise<string> {
  const path = join(home.path, 'password');
  if (!existsSync(path)) {
    throw new Error(
      `The embedded database's password file ${path} is missing. ` +
        `Restore it from a backup, or delete ${home.path} to start again with an empty database.`,
    );
  }
  return (await readFile(path, { encoding: 'utf8', flag: constants.O_RDONLY | constants.O_NOFOLLOW })).trim();
}
