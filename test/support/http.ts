import { request } from 'node:http';
import { type Agent, request as secureRequest } from 'node:https';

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
  /** For an https URL: the CA to trust, and the client's own certificate. */
  tls?: { ca?: string; cert?: string; key?: string; agent?: Agent };
}

/** Sends exactly what it is given. `fetch` would refuse a Host header and undo compression. */
export function send(url: string, { method = 'GET', host, token, headers, body, json, tls }: SendOptions = {}) {
  const all = {
    ...(host && { host }),
    ...(token && { authorization: `Bearer ${token}` }),
    ...(json !== undefined && { 'content-type': 'application/json' }),
    ...headers,
  };
  const open = url.startsWith('https:') ? secureRequest : request;
  // With no server name, the certificate is checked against the URL and not against the Host header.
  const secure = tls && { ca: tls.ca, cert: tls.cert, key: tls.key, agent: tls.agent, servername: '' };
  return new Promise<Reply>((resolve, reject) => {
    const outgoing = open(url, { method, headers: all, ...secure }, (response) => {
      const chunks: Buffer[] = [];
      response.on('error', reject).on('data', (chunk) => chunks.push(chunk));
      response.on('end', () => {
        const bytes = Buffer.concat(chunks);
        const text = bytes.toString();
        resolve({
          status: response.statusCode!,
          headers: response.headers,
          bytes,
          text,
          get json() {
            return JSON.parse(text);
          },
        });
      });
    });
    outgoing.on('error', reject).end(json === undefined ? body : JSON.stringify(json));
  });
}
