import { once } from 'node:events';
import { type ClientRequest, type IncomingMessage, request as plainRequest } from 'node:http';
import { request as tlsRequest } from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { type ImportResult, type Reply, readReply, UnreachableError } from '#client';
import { registryToken, registryUrl, timeoutMs } from '../../shared/connection/connection.js';
import { headersOf } from '../../shared/credentials/tls-fetch.js';
import { readTlsFiles } from '../../shared/credentials/tls-files.js';
import { CliError } from '../../shared/failure.js';
import type { Context } from '../../shared/terminal/context.js';

// Not `fetch`, which keeps an upload in memory and waits only five minutes for a reply.

const MEDIA_TYPE = 'application/gzip';
const KEEP_ALIVE_MS = 30_000;

type Bytes = AsyncIterable<Uint8Array>;

export async function downloadExport<T>(
  context: Context,
  signal: AbortSignal,
  deliver: (bytes: Bytes) => Promise<T>,
): Promise<T> {
  const { url, request } = await post(context, '/v1/export', signal);
  try {
    const response = await responseTo(request.end(), url);
    const isExport = response.statusCode === 200 && response.headers['content-type'] === MEDIA_TYPE;
    // With no marker to look for, it throws the refusal.
    if (!isExport) readReply(await replyOf(response, url));
    return await deliver(bodyOf(response, url));
  } finally {
    request.destroy();
  }
}

export async function uploadExport(context: Context, bytes: Bytes, replace: boolean): Promise<ImportResult> {
  const { url, request } = await post(context, `/v1/import?replace=${replace}`);
  const source = Readable.from(bytes);
  let isSent = false;
  request.setHeader('content-type', MEDIA_TYPE).on('finish', () => {
    isSent = true;
    // The reply comes when all is loaded, which takes as long as the registry is large.
    request.setTimeout(0).setSocketKeepAlive(true, KEEP_ALIVE_MS);
  });
  source.on('error', (error) => request.destroy(error)).pipe(request);
  try {
    const reply = await replyOf(await responseTo(request, url), url);
    if (reply.status === 502 || reply.status === 504) warnOfDoubt(context);
    return readReply(reply, 'rows');
  } catch (error) {
    if (isSent && error instanceof UnreachableError) warnOfDoubt(context);
    throw error;
  } finally {
    source.destroy();
    request.destroy();
  }
}

function warnOfDoubt({ output }: Context): void {
  output.note('The import may still finish. `frontdesk audit` lists it once it has.');
}

async function post(
  context: Context,
  path: string,
  signal?: AbortSignal,
): Promise<{ url: string; request: ClientRequest }> {
  const url = registryUrl(context);
  const token = await registryToken(context, url);
  const headers = token ? { authorization: `Bearer ${token}` } : {};
  const options = { method: 'POST', headers, signal, timeout: timeoutMs(context) };
  const request = url.startsWith('https:')
    ? tlsRequest(url + path, { ...options, ...readTlsFiles(context.io) })
    : plainRequest(url + path, options);
  request.on('timeout', () => request.destroy(new Error('it was silent for longer than --timeout')));
  // Once there is a response, its body reports the failure.
  request.on('error', () => {});
  return { url, request };
}

async function responseTo(request: ClientRequest, url: string): Promise<IncomingMessage> {
  try {
    return ((await once(request, 'response')) as [IncomingMessage])[0];
  } catch (error) {
    throw error instanceof CliError ? error : new UnreachableError(url, error);
  }
}

async function replyOf(response: IncomingMessage, url: string): Promise<Reply> {
  return { url, status: response.statusCode!, headers: headersOf(response), text: await text(bodyOf(response, url)) };
}

async function* bodyOf(response: IncomingMessage, url: string): Bytes {
  try {
    yield* response;
  } catch {
    throw new UnreachableError(url, 'its reply broke off');
  }
}
