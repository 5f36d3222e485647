import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { configFolder } from '../config-folder.js';
import { CliError } from '../failure.js';
import { withLock as withFileLock } from '../file-lock.js';
import type { Io } from '../io.js';
import type { TokenClient, Tokens } from './tokens.js';

export interface Login extends TokenClient, Tokens {
  registry: string;
}

/** One file for each registry, so that a token is never sent to another. Undefined without a home folder. */
export function loginFile(io: Io, registryUrl: string): string | undefined {
  const folder = configFolder(io);
  const name = createHash('sha256').update(registryUrl).digest('hex').slice(0, 32);
  return folder && join(folder, 'logins', `${name}.json`);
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
  const temporary = `${file}.${randomUUID()}`;
  try {
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await writeFile(temporary, `${JSON.stringify(login, undefined, 2)}\n`, { mode: 0o600, flag: 'wx' });
    await rename(temporary, file);
  } catch (error) {
    throw cannotWrite(file, error);
  }
}

/** Issuers end a login whose refresh token is used twice, so concurrent commands refresh one at a time. */
export function withLock<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  return withFileLock(file, (error) => cannotWrite(`${file}.lock`, error), work);
}

function cannotWrite(file: string, error: unknown): CliError {
  return new CliError('login_failed', `Cannot write ${file} (${(error as NodeJS.ErrnoException).code}).`);
}
