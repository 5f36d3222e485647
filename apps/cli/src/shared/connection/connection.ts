import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { FrontdeskClient, isLoopback } from '#client';
import { isUrl } from '#manifest/is-url';
import { jobToken } from '../credentials/job-token.js';
import { readTlsFiles } from '../credentials/tls-files.js';
import { UsageError } from '../failure.js';
import { type Io, setting } from '../io.js';
import { storedLogin } from '../login/stored-login.js';
import { fetchVia, type Network, proxySettings } from '../network.js';
import type { Context } from '../terminal/context.js';

export const DEFAULT_URL = 'http://127.0.0.1:8080';
/** The most that a timer can wait. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
const RATE_LIMIT_WAIT = { retries: 2, seconds: 10 };

export function connect(context: Context, signal?: AbortSignal): FrontdeskClient {
  const url = registryUrl(context);
  return new FrontdeskClient({
    url,
    // Asked for each request, because a job's token is short-lived and its file is replaced.
    token: () => registryToken(context, url),
    timeoutMs: timeoutMs(context),
    signal,
    fetch: registryFetch(context.io, url),
    waitWhenLimited(seconds: number, retries: number): boolean {
      const waits = retries < RATE_LIMIT_WAIT.retries && seconds <= RATE_LIMIT_WAIT.seconds;
      if (waits) context.output.note(`The registry's rate limit is reached. Trying again in ${seconds} s.`);
      return waits;
    },
  });
}

export function registryFetch(io: Io, url: string): typeof fetch {
  return fetchVia(proxySettings(io), url.startsWith('https:') ? readTlsFiles(io) : undefined);
}

export function networkOf(context: Context): Network {
  return { proxy: proxySettings(context.io), timeoutMs: timeoutMs(context) };
}

export function timeoutMs(context: Context): number {
  return Math.min(context.globals().timeout * 1000, MAX_TIMEOUT_MS);
}

/** The registry that the user named, if any. */
export function namedUrl({ io, globals }: Context): string | undefined {
  return globals().url ?? setting(io.env, 'FRONTDESK_URL');
}

/** With no final slash. */
export function registryUrl(context: Context): string {
  const port = setting(context.io.env, 'PORT');
  const named = namedUrl(context);
  const text = named ?? (port ? `http://127.0.0.1:${port}` : DEFAULT_URL);
  // The text is not quoted back, since it may hold a password.
  if (!/^https?:\/\/[^?#@]+$/i.test(text) || !isUrl(text)) {
    throw new UsageError(
      named === undefined
        ? 'PORT is not a port number. Correct it, or name the registry with --url.'
        : "The registry's address (--url or FRONTDESK_URL) must be an http:// or https:// URL with no credentials or query.",
    );
  }
  return new URL(text).href.replace(/\/+$/, '');
}

/**
 * The first credential that there is. A job's token goes only to a registry that was named, and the embedded
 * registry's admin token only to an address on this machine.
 */
export async function registryToken(context: Context, url: string): Promise<string | undefined> {
  const { io, globals } = context;
  return checkToken(
    globals().token ??
      setting(io.env, 'FRONTDESK_TOKEN') ??
      (namedUrl(context) === undefined ? undefined : await jobToken(io, url, networkOf(context))) ??
      (await storedLogin(io, url)) ??
      (isLoopback(new URL(url).hostname) ? storedAdminToken(io) : undefined),
  );
}

export function checkToken(text: string | undefined): string | undefined {
  const token = text?.trim() || undefined;
  if (token && !/^[!-~]+$/.test(token)) throw new UsageError('The token must be printable ASCII with no spaces.');
  return token;
}

export function dataFolder(io: Io): string {
  return resolve(io.cwd, setting(io.env, 'FRONTDESK_DATA_DIR') ?? '.frontdesk');
}

export function adminTokenFile(io: Io): string {
  return join(dataFolder(io), 'admin-token');
}

export function storedAdminToken(io: Io): string | undefined {
  try {
    return readFileSync(adminTokenFile(io), 'utf8');
  } catch {
    // Missing, or another user's: either way it is not our credential.
    return undefined;
  }
}
