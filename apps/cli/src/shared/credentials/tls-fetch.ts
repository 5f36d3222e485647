import type { IncomingMessage } from 'node:http';
import { request } from 'node:https';
import { buffer } from 'node:stream/consumers';
import type { TlsFiles } from './tls-files.js';

/** As much of `fetch` as the client uses. Node's own takes neither a CA nor a client certificate. */
export function tlsFetch(tls: TlsFiles): typeof fetch {
  return async (url, { method, headers, body, signal } = {}) => {
    const options = { ...tls, method, headers: Object.fromEntries(new Headers(headers)), signal: signal ?? undefined };
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request(url as string, options, resolve)
          .on('error', reject)
          .end(body);
      });
      const init = { status: response.statusCode, headers: headersOf(response) };
      const isEndless = init.status === 200 && init.headers.get('content-type')?.startsWith('text/event-stream');
      if (isEndless) return new Response(streamOf(response), init);
      const bytes = await buffer(response);
      return new Response(bytes.length > 0 ? bytes : null, init);
    } catch (error) {
      throw signal?.reason ?? error;
    }
  };
}

function streamOf(response: IncomingMessage): ReadableStream<Uint8Array> {
  const chunks: AsyncIterator<Uint8Array> = response[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void response.destroy(),
  });
}

export function headersOf(response: IncomingMessage): Headers {
  return new Headers(Object.entries(response.headers).map(([name, value]): [string, string] => [name, String(value)]));
}
