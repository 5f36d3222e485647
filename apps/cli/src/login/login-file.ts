import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CliError } from '../failure.js';
import { type Io, setting } from '../io.js';
import type { TokenClient, Tokens } from './tokens.js';

/** Longer than a refresh can take, so a lock this old was left by a run that died. */
const STALE_LOCK_MS = 30_000;

export interface Login extends TokenClient, Tokens {
  registry: string;
}

/** One file for each registry, so that a token is never sent to another. Undefined without a home folder. */
export function loginFile({ env, cwd }: Io, registryUrl: string): string | undefined {
  const home = setting(env, 'HOME') ?? setting(env, 'USERPROFILE');
  const folder = setting(env, 'XDG_CONFIG_HOME') ?? (home && join(home, '.config'));
  const name = createHash('sha256').update(registryUrl).digest('hex').slice(0, 32);
  return folder && resolve(cwd, folder, 'frontdesk', 'logins', `${name}.json`);
}

export async function readLogin(file: string): Promise<Login | undefined> {
  // Missing, or another user's: either way it is not our credential.
  const text = await readFile(file, 'utf8').catch(() => undefined);
  if (text === undefined) return undefined;
  try {
    const login = JSON.parse(text) as Login;
    if (/^[!-~]+$/.test(login.access_token ?? '')) return login;
  } catch {
    // Reported below. The parser's message would quote the tokens.
  }
  throw new CliError('login_expired', `${file} is damaged. Run \`frontdesk login\` again.`);
}

/** Written aside and renamed, so that no reader sees half a file. */
export async function writeLogin(file: string, login: Login): Promise<void> {
  const draft = `${file}.${randomUUID()}`;
  try {
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await writeFile(draft, `${JSON.stringify(login, undefined, 2)}\n`, { mode: 0o600, flag: 'wx' });
    await rename(draft, file);
  } catch (error) {
    throw cannotWrite(file, error);
  }
}

/** Issuers end a login whose refresh token is used twice, so commands that run together take turns. */
export async function withLock<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  const lock = `${file}.lock`;
  while (!(await take(lock))) {
    const held = await stat(lock).catch(() => undefined);
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) await rm(lock, { force: true });
    else await sleep(50);
  }
  return work().finally(() => rm(lock, { force: true }));
}

async function take(lock: string): Promise<boolean> {
  try {
    await writeFile(lock, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw cannotWrite(lock, error);
  }
}

function cannotWrite(file: string, error: unknown): CliError {
  return new CliError('login_failed', `Cannot write ${file} (${(error as NodeJS.ErrnoException).code}).`);
}
