import { isLoopback, type Reply, UnreachableError } from '#client';
import { CliError } from '../failure.js';
import { fetchVia, type Network } from '../network.js';

export type Fields = Record<string, unknown>;

/** Follows no redirect, since codes and tokens must not travel on to another address. */
export async function exchange(
  url: string,
  { proxy, timeoutMs }: Network,
  init: RequestInit = {},
  send = fetchVia(proxy),
): Promise<Reply> {
  try {
    const headers = { accept: 'application/json', ...init.headers };
    const response = await send(url, { ...init, headers, signal: AbortSignal.timeout(timeoutMs) });
    return { url, status: response.status, headers: response.headers, text: await response.text() };
  } catch (error) {
    throw new UnreachableError(url, error);
  }
}

/** The issuer said no, with one of OAuth's error codes. */
export class IssuerRefusal extends CliError {
  constructor(
    readonly reason: string,
    description: unknown,
  ) {
    super('login_failed', `The issuer refused: ${reason}${description ? ` (${String(description)})` : ''}.`);
  }
}

export async function postForm(url: string, form: Record<string, string>, network: Network): Promise<Fields> {
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const reply = await exchange(url, network, { method: 'POST', headers, body: String(new URLSearchParams(form)) });
  const fields = fieldsOf(reply);
  if (reply.status === 200) return fields;
  if (reply.status < 500 && typeof fields.error === 'string')
    throw new IssuerRefusal(fields.error, fields.error_description);
  throw new UnreachableError(url, `it answered ${reply.status}`);
}

export function fieldsOf({ text }: Reply): Fields {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}

/** An address that a server gave us, once it is known to be safe for secrets and for a browser. */
export function protectedUrl(value: unknown, name: string): string {
  const url = typeof value === 'string' ? URL.parse(value) : null;
  const isLocal = url?.protocol === 'http:' && isLoopback(url.hostname);
  if (url && (url.protocol === 'https:' || isLocal)) return url.href;
  throw new CliError('login_failed', `The issuer's ${name} is missing, or is not https.`);
}
