import { hash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { CORS_HEADERS } from './cors.js';
import { compress, type Encoding } from './encodings.js';
import { isCompressible } from './media-types.js';

const SHARED = 'public, max-age=30, stale-if-error=3600';
const NEVER_SHARED = 'private, no-cache';
const EXPOSE_HEADERS = 'access-control-expose-headers';
/** The characters that RFC 9110 allows in a header's value. */
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** A reply with nothing left to compute. */
export interface PreparedDocument {
  /** Names and values in turn, which is the form that `writeHead` reads fastest. */
  headers: string[];
  /** One character for each byte. Node sends such a string in one piece with the headers, and a buffer apart. */
  body: string;
  /** The quoted part of the ETag, which is the same under every encoding. */
  tag: string;
  notModifiedHeaders: string[];
}

export interface RenderedDocument {
  body: string | Uint8Array;
  /** Its `content-type`, and whatever else it adds or overrides. */
  headers: Record<string, string>;
  revision?: number;
}

interface Delivery {
  encoding: Encoding;
  anonymous: boolean;
  vary: string;
}

export async function prepareDocument(rendered: RenderedDocument, delivery: Delivery): Promise<PreparedDocument> {
  const { etag: ownTag, 'cache-control': sharing = SHARED, ...own } = rendered.headers;
  // A format's own tag must stay strong, and a strong tag stands for one sequence of bytes.
  const encoding = ownTag === undefined && isCompressible(own['content-type']) ? delivery.encoding : 'identity';
  const tag = ownTag ?? tagOf(rendered);
  const fields = {
    // Weak when compressed, since the tag then stands for the content and not for the bytes sent.
    etag: encoding === 'identity' ? tag : `W/${tag}`,
    'cache-control': delivery.anonymous ? sharing : NEVER_SHARED,
    vary: delivery.vary,
    ...CORS_HEADERS,
    ...own,
    'x-content-type-options': 'nosniff',
    ...(encoding !== 'identity' && { 'content-encoding': encoding }),
  };
  assertSendable(fields);
  const body = (await compress(rendered.body, encoding)).toString('latin1');
  const headers = [...Object.entries(fields).flat(), 'content-length', String(body.length)];
  const notModifiedHeaders = Object.entries(fields).flatMap((field) => (field[0].includes('content-') ? [] : field));
  return { headers, body, tag, notModifiedHeaders };
}

/** A cache hit is sent outside any error handler, where a value that `writeHead` refuses would end the process. */
function assertSendable(fields: Record<string, string>): void {
  for (const [name, value] of Object.entries(fields)) {
    if (!HEADER_VALUE.test(value)) throw new TypeError(`The ${name} header has a character that HTTP does not allow.`);
  }
}

function tagOf({ body, revision }: RenderedDocument): string {
  const digest = hash('sha256', body, 'base64url').slice(0, 22);
  return revision === undefined ? `"${digest}"` : `"${revision}-${digest}"`;
}

/** The same reply with one more header, which a page on another origin may read, on its 304 too. */
export function withHeader(document: PreparedDocument, name: string, value: string): PreparedDocument {
  const extend = (headers: string[]): string[] => {
    const exposed = headers.indexOf(EXPOSE_HEADERS) + 1;
    return [name, value, ...headers.with(exposed, `${name}, ${headers[exposed]}`)];
  };
  return { ...document, headers: extend(document.headers), notModifiedHeaders: extend(document.notModifiedHeaders) };
}

export function sendDocument(request: IncomingMessage, response: ServerResponse, document: PreparedDocument): void {
  const known = request.headers['if-none-match'];
  if (known !== undefined && (known === '*' || known.includes(document.tag))) {
    response.writeHead(304, document.notModifiedHeaders).end();
  } else {
    response.writeHead(200, document.headers).end(document.body, 'latin1');
  }
}

/** A redirect is cached like the document that it leads to, because whether there is one depends on the caller. */
export function sendRedirect(response: ServerResponse, location: string, { headers }: PreparedDocument): void {
  const inherited = ['cache-control', 'vary'].map((name) => [name, headers[headers.indexOf(name) + 1]!]);
  response.writeHead(301, { ...Object.fromEntries(inherited), ...CORS_HEADERS, location, 'content-length': 0 }).end();
}
