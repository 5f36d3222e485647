import type { Deadline } from '../http/deadline.js';
import { DialError, statusError } from '../http/dial-error.js';
import type { HttpClient } from '../http/http-client.js';
import type { OAuthClient } from './options.js';

const DEFAULT_LIFETIME_SECONDS = 300;
const EXCHANGE = {
  grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
  subject_token_type: 'urn:ietf:params:oauth:token-type:access_token',
  requested_token_type: 'urn:ietf:params:oauth:token-type:access_token',
};

export interface Token {
  header: string;
  renewAt: number;
}

/**
 * The client credentials grant, or with `subjectToken` a token exchange. It follows no redirect, so the secret and
 * that token go only to the token endpoint.
 */
export async function requestToken(
  http: HttpClient,
  client: OAuthClient,
  deadline: Deadline,
  subjectToken?: string,
): Promise<Token> {
  const { client_id, client_secret, client_auth, scope, resource, audience } = client;
  const grant = subjectToken ? { ...EXCHANGE, subject_token: subjectToken } : { grant_type: 'client_credentials' };
  const fields = { ...grant, scope, resource, audience };
  const form = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) if (value) form.set(name, value);
  const headers: Record<string, string> = {
    accept: 'application/json',
    'content-type': 'application/x-www-form-urlencoded',
  };
  if (client_secret && client_auth !== 'post') {
    headers.authorization = `Basic ${btoa(`${encodeURIComponent(client_id)}:${encodeURIComponent(client_secret)}`)}`;
  } else {
    form.set('client_id', client_id);
    if (client_secret) form.set('client_secret', client_secret);
  }

  const reply = await http.send({ method: 'POST', headers, body: form.toString(), deadline });
  if (reply.status !== 200) throw statusError(reply.status);
  const { access_token, expires_in } = JSON.parse(String(await reply.bytes())) as Record<string, unknown>;
  if (typeof access_token !== 'string' || !/^[!-~]+$/.test(access_token)) throw new DialError('protocol_error');
  // An issuer that hands the caller's token back would have it forwarded.
  if (access_token === subjectToken) throw new DialError('protocol_error');
  const seconds = Number(expires_in) > 0 ? Number(expires_in) : DEFAULT_LIFETIME_SECONDS;
  return { header: `Bearer ${access_token}`, renewAt: Date.now() + (seconds - Math.min(60, seconds / 2)) * 1000 };
}
