import { type IncomingMessage, type ServerResponse, validateHeaderValue } from 'node:http';
import { KEEP_ALIVE_MS } from '../../app/listener.js';
import { AGE_HEADER } from './cors.js';

/** A 200 reply, checked and written out once. Its strings hold one character for each byte. */
export interface ReadyReply {
  /** Names and values in turn. */
  headers: string[];
  body: string;
  /** The header lines and the body, as they are sent. */
  wire: string;
}

export function readyReply(fields: Record<string, string>, bytes: Buffer): ReadyReply {
  const headers = Object.entries({ ...fields, 'content-length': String(bytes.length) });
  for (const [name, value] of headers) validateHeaderValue(name, value);
  const head = `${headers.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n`;
  const wire = Buffer.concat([Buffer.from(head, 'latin1'), bytes]).toString('latin1');
  return { headers: headers.flat(), body: wire.slice(head.length), wire };
}

/**
 * `writeHead` checks and joins the same headers on every request, which is a tenth of a read. The usual request skips
 * that by setting `_header`, where Node keeps the result. A test holds both ways to the same reply.
 */
export function sendReady(request: IncomingMessage, response: ServerResponse, reply: ReadyReply): void {
  if (request.method === 'GET' && response.shouldKeepAlive && !response.hasHeader(AGE_HEADER)) {
    // oxlint-disable-next-line no-underscore-dangle
    (response as ServerResponse & { _header: string })._header = openingLines ?? renewOpeningLines();
    response.end(reply.wire, 'latin1');
  } else {
    response.writeHead(200, reply.headers).end(reply.body, 'latin1');
  }
}

/** What Node would add to the reply's own headers. It lasts until the date changes. */
let openingLines: string | undefined;

function renewOpeningLines(): string {
  const now = new Date();
  setTimeout(() => (openingLines = undefined), 1000 - now.getMilliseconds()).unref();
  const keepAlive = `Keep-Alive: timeout=${KEEP_ALIVE_MS / 1000}`;
  openingLines = ['HTTP/1.1 200 OK', `Date: ${now.toUTCString()}`, 'Connection: keep-alive', keepAlive, ''].join(
    '\r\n',
  );
  return openingLines;
}
