import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP } from 'node:net';
import { readReply, type Reply, UnreachableError } from '#client';
import { decodeText } from '#manifest';
import { headersOf } from '../credentials/tls-fetch.js';
import { CliError } from '../failure.js';
import type { Lookup } from './lookups.js';

const MAX_REPLY_MIB = 8;

/** The document at one address. Redirects are reported and not followed, so a token goes nowhere else. */
export async function fetchDocument(lookup: Lookup, timeoutMs: number): Promise<object> {
  const signal = AbortSignal.timeout(timeoutMs);
  const reply = await exchange(lookup, signal).catch((error: unknown) => {
    throw error instanceof CliError ? error : new UnreachableError(lookup.url.origin, signal.reason ?? error);
  });
  // The registry's own host answers with the list of domains.
  return readReply(reply, 'org_id', 'domains');
}

/** Uses `node:http`, because `fetch` cannot send a Host header. */
async function exchange({ url, host, token, tls, resolve: lookup }: Lookup, signal: AbortSignal): Promise<Reply> {
  const headers = {
    accept: 'application/json',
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
    text: await readBody(response, url),
  };
}

async function readBody(response: AsyncIterable<Buffer>, url: URL): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > MAX_REPLY_MIB * 2 ** 20) {
      throw new CliError('too_large', `The reply of ${url.origin} is larger than the limit of ${MAX_REPLY_MIB} MiB.`);
    }
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}
