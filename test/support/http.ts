import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';

export interface Reply {
  status: number;
  headers: Record<string, any>;
  bytes: Buffer;
  text: string;
  /** Parsed on use. */
  readonly json: any;
}

export interface SendOptions {
  method?: string;
  host?: string;
  token?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  json?: unknown;
}

/** Sends exactly what it is given. `fetch` would refuse a Host header and undo compression. */
export function send(url: string, { method = 'GET', host, token, headers, body, json }: SendOptions = {}) {
  const all = {
    ...(host && { host }),
    ...(token && { authorization: `Bearer ${token}` }),
    ...(json !== undefined && { 'content-type': 'application/json' }),
    ...headers,
  };
  return new Promise<Reply>((resolve, reject) => {
    const outgoing = request(url, { method, headers: all }, (response) => {
      buffer(response).then((bytes) => {
        const text = bytes.toString();
        return resolve({
          status: response.statusCode!,
          headers: response.headers,
          bytes,
          text,
          get json() {
            return JSON.parse(text);
          },
        });
      }, reject);
    });
    outgoing.on('error', reject).end(json === undefined ? body : JSON.stringify(json));
  });
}
