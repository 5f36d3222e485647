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
      const bytes = await buffer(response);
      return new Response(bytes.length > 0 ? bytes : null, {
        status: response.statusCode,
        headers: headersOf(response),
      });
    } catch (error) {
      throw signal?.reason ?? error;
    }
  };
}

export function headersOf(response: IncomingMessage): Headers {
  return new Headers(Object.entries(response.headers).map(([name, value]): [string, string] => [name, String(value)]));
}
