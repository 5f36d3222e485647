import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { type ImportResult, readReply, type Reply as TextReply, UnreachableError } from '#client';
import { DialError } from '#outbound/http/dial-error';
import { causeOf, headersOf } from '#outbound/http/fetch';
import { HttpClient, type Outgoing } from '#outbound/http/http-client';
import { Proxies } from '#outbound/http/proxies';
import type { Reply } from '#outbound/http/reply';
import { registryToken, registryUrl, timeoutMs } from '../../shared/connection/connection.js';
import { readTlsFiles } from '../../shared/credentials/tls-files.js';
import { CliError } from '../../shared/failure.js';
import { clientOptions, proxySettings } from '../../shared/network.js';
import type { Context } from '../../shared/terminal/context.js';

const MEDIA_TYPE = 'application/gzip';

type Bytes = AsyncIterable<Uint8Array>;

export function downloadExport<T>(
  context: Context,
  signal: AbortSignal,
  deliver: (bytes: Bytes) => Promise<T>,
): Promise<T> {
  return post(context, '/v1/export', { signal }, async (reply, url) => {
    const isExport = reply.status === 200 && reply.headers['content-type'] === MEDIA_TYPE;
    // `readReply` throws the registry's refusal, since it is given no marker to accept.
    if (!isExport) readReply(await withText(reply, url));
    return deliver(bodyOf(reply, url));
  });
}

export async function uploadExport(context: Context, bytes: Bytes, replace: boolean): Promise<ImportResult> {
  const body = Readable.from(bytes);
  let isSent = false;
  const request = { headers: { 'content-type': MEDIA_TYPE }, body, onSent: () => void (isSent = true) };
  try {
    const reply = await post(context, `/v1/import?replace=${replace}`, request, withText);
    if (reply.status === 502 || reply.status === 504) warnOfDoubt(context);
    return readReply(reply, 'rows');
  } catch (error) {
    if (isSent && error instanceof UnreachableError) warnOfDoubt(context);
    throw error;
  } finally {
    body.destroy();
  }
}

function warnOfDoubt({ output }: Context): void {
  output.note('The import may still finish. `frontdesk audit` lists it once it has.');
}

/** An export may be of any size, so `--timeout` bounds a silence and not the whole. */
async function post<T>(
  context: Context,
  path: string,
  request: Partial<Outgoing>,
  read: (reply: Reply, url: string) => Promise<T>,
): Promise<T> {
  const url = registryUrl(context);
  const token = await registryToken(context, url);
  const tls = url.startsWith('https:') ? readTlsFiles(context.io) : undefined;
  const route = await new Proxies(proxySettings(context.io)).locate(new URL(url + path));
  const http = new HttpClient(route, {
    ...clientOptions(tls),
    headers: token ? { authorization: `Bearer ${token}` } : {},
  });
  try {
    const reply = await http
      .send({ ...request, method: 'POST', idleMs: timeoutMs(context), maxBytes: Infinity })
      .catch((error: unknown) => {
        if (error instanceof CliError) throw error;
        const isSilent = error instanceof DialError && error.reason === 'timeout' && !error.cause;
        const cause = isSilent ? 'it was silent for longer than --timeout' : causeOf(error, request.signal);
        throw new UnreachableError(url, cause);
      });
    return await read(reply, url);
  } finally {
    http.close();
  }
}

async function withText(reply: Reply, url: string): Promise<TextReply> {
  return { url, status: reply.status, headers: headersOf(reply), text: await text(bodyOf(reply, url)) };
}

async function* bodyOf(reply: Reply, url: string): Bytes {
  try {
    yield* reply.chunks();
  } catch {
    throw new UnreachableError(url, 'its reply broke off');
  }
}
