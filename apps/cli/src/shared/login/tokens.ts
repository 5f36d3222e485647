import { CliError } from '../failure.js';
import type { Network } from '../network.js';
import { postForm } from './http.js';

/** Fixed at login, so that a refresh token goes only to the endpoint that it came from. */
export interface TokenClient {
  client_id: string;
  token_endpoint: string;
  revocation_endpoint?: string;
  /** RFC 8707 wants it repeated in each token request. */
  resource?: string;
}

export interface Tokens {
  access_token: string;
  refresh_token?: string;
  /** In milliseconds since the epoch. */
  expires_at: number;
}

/** Assumed if the issuer states none. */
const DEFAULT_LIFETIME_SECONDS = 300;

export async function requestTokens(
  { client_id, token_endpoint, resource }: TokenClient,
  grant: Record<string, string>,
  network: Network,
): Promise<Tokens> {
  const askedAt = Date.now();
  const form = { ...grant, client_id, ...(resource && { resource }) };
  const { access_token, refresh_token, expires_in } = await postForm(token_endpoint, form, network);
  if (typeof access_token !== 'string' || !/^[!-~]+$/.test(access_token))
    throw new CliError('login_failed', 'The issuer sent no usable access token.');
  return {
    access_token,
    refresh_token: typeof refresh_token === 'string' ? refresh_token : grant.refresh_token,
    expires_at: askedAt + (Number(expires_in) || DEFAULT_LIFETIME_SECONDS) * 1000,
  };
}
