import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DialError } from './dial-error.js';
import { type ClientOptions, HttpClient } from './http-client.js';
import type { Proxies } from './proxies.js';
import { ProxyError } from './proxy-error.js';
import type { Reply } from './reply.js';

const WITHOUT_BODY = new Set([204, 205, 304]);

/**
 * A `fetch` for URLs that the user named, since Node's own takes no proxy, CA or client certificate. It follows no
 * redirect, takes a body only as text or bytes, and leaves limits on time and size to its caller.
 */
export function createFetch(proxies: Proxies, options: ClientOptions): typeof fetch {
  const clients = new Map<string, HttpClient>();
  return async (input, init = {}) => {
    const url = new URL(input as string | URL);
    const { method = 'GET' } = init;
    const signal = init.signal ?? undefined;
    const client = clients.get(url.origin) ?? new HttpClient(await proxies.locate(url), options);
    clients.set(url.origin, client);
    try {
      const reply = await client.send({
        method,
        path: url.pathname + url.search,
        headers: { 'accept-encoding': 'gzip', ...Object.fromEntries(new Headers(init.headers)) },
        body: init.body as string | Uint8Array | undefined,
        signal,
        maxBytes: Infinity,
        atMostOnce: method !== 'GET',
      });
      const hasBody = method !== 'HEAD' && !WITHOUT_BODY.has(reply.status);
      if (!hasBody) await reply.discard();
      return new Response(hasBody ? bodyOf(reply, signal) : null, { status: reply.status, headers: headersOf(reply) });
    } catch (error) {
      // The next request looks the name up again.
      clients.delete(url.origin);
      throw causeOf(error, signal);
    }
  };
}

export function headersOf({ headers }: Reply): Headers {
  return new Headers(Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]));
}

/** The failure as Node or the proxy reported it, which says more than a `DialError` may. */
export function causeOf(error: unknown, signal?: AbortSignal): unknown {
  const cause = error instanceof DialError ? (error.cause ?? error) : error;
  return signal?.aborted && !(cause instanceof ProxyError) ? signal.reason : cause;
}

function bodyOf(reply: Reply, signal: AbortSignal | undefined): ReadableStream<Uint8Array> {
  const isCompressed = reply.headers['content-encoding'] === 'gzip';
  const source = isCompressed ? pipeline(Readable.from(reply.chunks()), createGunzip(), () => {}) : reply.chunks();
  const chunks: AsyncIterator<Uint8Array> = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next().catch((error: unknown) => Promise.reject(causeOf(error, signal)));
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => reply.destroy(),
  });
}
