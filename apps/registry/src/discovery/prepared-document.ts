import { hash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { CORS_HEADERS } from '../http/cors.js';
import { compress, type Encoding } from './encodings.js';

const SHARED = 'public, max-age=30, stale-if-error=3600';
const NEVER_SHARED = 'private, no-cache';

/** A reply with nothing left to compute. */
export interface PreparedDocument {
  body: Buffer;
  /** The quoted part of the ETag, which is the same under every encoding. */
  tag: string;
  /** Names and values in turn, the form that Node writes fastest. */
  headers: string[];
  notModifiedHeaders: string[];
}

export interface RenderedDocument {
  text: string;
  mediaType: string;
  revision?: number;
}

export async function prepareDocument(
  { text, mediaType, revision }: RenderedDocument,
  { encoding, anonymous }: { encoding: Encoding; anonymous: boolean },
): Promise<PreparedDocument> {
  const digest = hash('sha256', text, 'base64url').slice(0, 22);
  const tag = revision === undefined ? `"${digest}"` : `"${revision}-${digest}"`;
  const body = await compress(text, encoding);
  const notModifiedHeaders = Object.entries({
    // Weak when compressed, since the tag then stands for the content and not for the bytes sent.
    etag: encoding === 'identity' ? tag : `W/${tag}`,
    'cache-control': anonymous ? SHARED : NEVER_SHARED,
    vary: 'Authorization, Accept-Encoding',
    ...CORS_HEADERS,
  }).flat();
  const contentHeaders = Object.entries({
    'content-type': mediaType,
    'content-length': String(body.length),
    'x-content-type-options': 'nosniff',
    ...(encoding !== 'identity' && { 'content-encoding': encoding }),
  }).flat();
  return { body, tag, headers: notModifiedHeaders.concat(contentHeaders), notModifiedHeaders };
}

/** Node leaves the body out of a reply to HEAD. */
export function sendDocument(request: IncomingMessage, response: ServerResponse, document: PreparedDocument): void {
  const known = request.headers['if-none-match'];
  if (known !== undefined && (known === '*' || known.includes(document.tag))) {
    response.writeHead(304, document.notModifiedHeaders).end();
  } else {
    response.writeHead(200, document.headers).end(document.body);
  }
}
