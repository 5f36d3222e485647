import type { AuthProvider, FetchLike, OAuthClientProvider } from '@modelcontextprotocol/client';
import { httpUrl } from '../addresses.js';
import type { ClientOptions } from '../transport.js';
import { ConnectError } from './connect-error.js';

export type Token = ClientOptions['token'];

/** The caller's credentials for one origin. */
export interface ServerCredentials {
  /** A bearer token. A function is asked before each request. */
  token?: Token;
  headers?: Record<string, string>;
  /** One of the MCP SDK's, such as its `ClientCredentialsProvider`. */
  authProvider?: AuthProvider | OAuthClientProvider;
  /** For a client certificate or a private CA. */
  fetch?: typeof fetch;
}

export async function valueOf(token: Token): Promise<string | undefined> {
  return (typeof token === 'function' ? await token() : token) || undefined;
}

/** Keys the credentials by origin, because whoever publishes a capability chooses its endpoint. */
export function byOrigin(credentials: Record<string, ServerCredentials>): Map<string, ServerCredentials> {
  return new Map(
    Object.entries(credentials).map(([key, entry], index) => {
      const url = httpUrl(key);
      if (url && url.href === `${url.origin}/`) return [url.origin, entry];
      throw new TypeError(`Key ${index + 1} of "credentials" must be an origin, such as https://mcp.example.com.`);
    }),
  );
}

/** Adds the credentials for this origin only: the SDK also fetches from authorization servers with it. */
export function fetchFor(
  origin: string,
  own: ServerCredentials,
  registry: Pick<ClientOptions, 'token' | 'fetch'>,
): FetchLike {
  const { fetch: fetchAny = globalThis.fetch } = registry;
  const { fetch: fetchOwn = fetchAny } = own;
  const bad = (problem: string, cause?: unknown): ConnectError =>
    new ConnectError('bad_credentials', `The credentials for ${origin} ${problem}.`, { cause });
  let registryToken: string | undefined;

  return async (url, init) => {
    const headers = new Headers(init?.headers);
    const isOwn = new URL(url).origin === origin;
    if (isOwn) {
      const token = await valueOf(own.token).catch((error: unknown) => Promise.reject(bad('gave no token', error)));
      try {
        for (const [name, value] of Object.entries(own.headers ?? {})) headers.set(name, value);
        if (token) headers.set('authorization', `Bearer ${token}`);
      } catch {
        // The error of `Headers` would quote the secret.
        throw bad('hold a token or a header that HTTP cannot carry');
      }
    }
    if (own.token || own.headers || own.authProvider) {
      // A team's server must stay usable while the registry's issuer is down.
      registryToken = await valueOf(registry.token).catch(() => registryToken);
      headers.forEach((value) => {
        if (!registryToken || !value.split(/[\s,;"]+/).includes(registryToken)) return;
        throw bad("hold the registry's token, which is never sent to a team's server");
      });
    }
    return (isOwn ? fetchOwn : fetchAny)(url, { ...init, headers });
  };
}
