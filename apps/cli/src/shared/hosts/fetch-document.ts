import { isIP } from 'node:net';
import { readReply, type Reply, UnreachableError } from '#client';
import { decodeText } from '#manifest';
import { DialError } from '#outbound/http/dial-error';
import { causeOf, headersOf } from '#outbound/http/fetch';
import { HttpClient } from '#outbound/http/http-client';
import { Proxies } from '#outbound/http/proxies';
import { hostOf, type Route } from '#outbound/http/route';
import { CliError } from '../failure.js';
import { clientOptions, type Network } from '../network.js';
import type { Lookup } from './lookups.js';

const MAX_REPLY_MIB = 8;

export interface RawReply extends Omit<Reply, 'text'> {
  body: Buffer;
  /** The IP address that answered. It is unknown where a proxy chose it. */
  address?: string;
}

/** The document at one address. Redirects are reported and not followed, so a token goes nowhere else. */
export async function fetchDocument(lookup: Lookup, network: Network): Promise<object> {
  return documentIn(await exchange(lookup, network));
}

export function documentIn(reply: RawReply): object {
  // The registry's own host answers with the list of domains.
  return readReply({ ...reply, text: decodeText(reply.body) }, 'org_id', 'domains');
}

/** One GET. Any status is an answer. */
export async function exchange(
  lookup: Lookup,
  network: Network,
  more: Record<string, string> = {},
  stop?: AbortSignal,
): Promise<RawReply> {
  const { url, host, token, tls } = lookup;
  const timeout = AbortSignal.timeout(network.timeoutMs);
  const signal = stop ? AbortSignal.any([timeout, stop]) : timeout;
  const route = await routeTo(lookup, network);
  const headers = {
    accept: 'application/json',
    ...more,
    ...(host && { host }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
  const http = new HttpClient(route, { ...clientOptions(tls), headers });
  try {
    const reply = await http.send({ method: 'GET', signal, maxBytes: MAX_REPLY_MIB * 2 ** 20 });
    const address = route.via ? addressAsked(route) : reply.remoteAddress;
    return { url: url.href, status: reply.status, headers: headersOf(reply), address, body: await reply.bytes() };
  } catch (error) {
    if (error instanceof DialError && error.reason === 'reply_too_large')
      throw new CliError('too_large', `The reply of ${url.origin} is larger than the limit of ${MAX_REPLY_MIB} MiB.`);
    throw new UnreachableError(url.origin, causeOf(error, timeout));
  } finally {
    http.close();
  }
}

export async function routeTo({ url, route, resolve }: Lookup, { proxy }: Network): Promise<Route> {
  if (route) return { url, lookup: route.lookup, via: route.via };
  return new Proxies(proxy).locate(url, resolve).catch((error: unknown) => {
    throw new UnreachableError(url.origin, error);
  });
}

/** The address that the proxy was asked for, if there was exactly one. */
function addressAsked({ url, via }: Route): string | undefined {
  const [first = '', ...others] = via?.addresses ?? [hostOf(url)];
  return isIP(first) && others.length === 0 ? first : undefined;
}
