import { CliError } from '../failure.js';
import type { Io } from '../io.js';
import { type Network, proxySettings } from '../network.js';
import { IssuerRefusal } from './http.js';
import { type Login, loginFile, readLogin, withLock, writeLogin } from './login-file.js';
import { requestTokens } from './tokens.js';

/** A token with less time left than this could expire on its way. */
const MARGIN_MS = 30_000;
const REFRESH_TIMEOUT_MS = 15_000;

/** The access token from `frontdesk login`, refreshed if need be. A login that has ended is an error, not anonymity. */
export async function storedLogin(io: Io, registryUrl: string): Promise<string | undefined> {
  const file = loginFile(io, registryUrl);
  if (!file) return undefined;
  const login = await readLogin(file);
  if (!login || isFresh(login)) return login?.access_token;
  return withLock(file, async () => {
    // Another command may have refreshed it while this one waited.
    const current = await readLogin(file);
    return !current || isFresh(current)
      ? current?.access_token
      : refresh(file, current, { proxy: proxySettings(io), timeoutMs: REFRESH_TIMEOUT_MS });
  });
}

function isFresh({ expires_at }: Login): boolean {
  return expires_at - MARGIN_MS > Date.now();
}

async function refresh(file: string, login: Login, network: Network): Promise<string> {
  const { refresh_token, registry } = login;
  const ended = new CliError(
    'login_expired',
    `Your login to ${registry} has ended. Run \`frontdesk login\`, or \`frontdesk logout\` to go on without one.`,
  );
  try {
    if (!refresh_token) throw ended;
    const tokens = await requestTokens(login, { grant_type: 'refresh_token', refresh_token }, network);
    await writeLogin(file, { ...login, ...tokens });
    return tokens.access_token;
  } catch (error) {
    if (login.expires_at > Date.now()) return login.access_token;
    throw error instanceof IssuerRefusal && error.reason === 'invalid_grant' ? ended : error;
  }
}
