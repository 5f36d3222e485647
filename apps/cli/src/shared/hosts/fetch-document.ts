import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP } from 'node:net';
import { readReply, type Reply, UnreachableError } from '#client';
import { decodeText } from '#manifest';
import { readUpTo } from '#manifest/read/read-up-to';
import { headersOf } from '../credentials/tls-fetch.js';
import { CliError } from '../failure.js';
import type { Lookup } from './lookups.js';

const MAX_REPLY_MIB = 8;

export interface RawReply extends Omit<Reply, 'text'> {
  body: Buffer;
  /** The IP address that answered. */
  address?: string;
}

/** The document at one address. Redirects are reported and not followed, so a token goes nowhere else. */
export async function fetchDocument(lookup: Lookup, timeoutMs: number): Promise<object> {
  return documentIn(await exchange(lookup, timeoutMs));
}

export function documentIn(reply: RawReply): object {
  // The registry's own host answers with the list of domains.
  return readReply({ ...reply, text: decodeText(reply.body) }, 'org_id', 'domains');
}

/** One GET. Any status is an answer. */
export async function exchange(
  lookup: Lookup,
  timeoutMs: number,
  headers: Record<string, string> = {},
  stop?: AbortSignal,
): Promise<RawReply> {
  const timeout = AbortSignal.timeout(timeoutMs);
  return send(lookup, headers, stop ? AbortSignal.any([timeout, stop]) : timeout).catch((error: unknown) => {
    throw error instanceof CliError ? error : new UnreachableError(lookup.url.origin, timeout.reason ?? error);
  });
}

/** Uses `node:http`, because `fetch` cannot send a Host header. */
async function send(
  { url, host, token, tls, resolve: lookup }: Lookup,
  more: Record<string, string>,
  signal: AbortSignal,
): Promise<RawReply> {
  const headers = {
    accept: 'application/json',
    ...more,
    ...(host && { host }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
  // Node would check the certificate against the Host header, and not against the server that gets the token.
  const servername = isIP(url.hostname.replace(/^\[|\]$/g, '')) ? '' : url.hostname;
  const request = url.protocol === 'https:' ? httpsRequest : httpRequest;
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url, { ...tls, headers, servername, signal, lookup }, resolve)
      .on('error', reject)
      .end();
  });
  return {
    url: url.href,
    status: response.statusCode!,
    headers: headersOf(response),
    address: response.socket.remoteAddress,
    body: await readBody(response, url),
  };
}

async function readBody(response: AsyncIterable<Buffer>, url: URL): Promise<Buffer> {
  const body = await readUpTo(response, MAX_REPLY_MIB * 2 ** 20);
  if (body.length <= MAX_REPLY_MIB * 2 ** 20) return body;
  throw new CliError('too_large', `The reply of ${url.origin} is larger than the limit of ${MAX_REPLY_MIB} MiB.`);
}
