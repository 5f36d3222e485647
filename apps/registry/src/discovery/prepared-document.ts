import { hash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { CORS_HEADERS } from '../http/cors.js';
import { type ReadyReply, readyReply, sendReady } from '../http/ready-reply.js';
import { compress, type Encoding } from './encodings.js';

const SHARED = 'public, max-age=30, stale-if-error=3600';
const NEVER_SHARED = 'private, no-cache';

/** A reply with nothing left to compute. */
export interface PreparedDocument extends ReadyReply {
  /** The quoted part of the ETag, which is the same under every encoding. */
  tag: string;
  notModifiedHeaders: string[];
}

export interface RenderedDocument {
  text: string;
  mediaType: string;
  revision?: number;
}

interface Delivery {
  encoding: Encoding;
  anonymous: boolean;
  vary: string;
}

export async function prepareDocument(
  { text, mediaType, revision }: RenderedDocument,
  { encoding, anonymous, vary }: Delivery,
): Promise<PreparedDocument> {
  const digest = hash('sha256', text, 'base64url').slice(0, 22);
  const tag = revision === undefined ? `"${digest}"` : `"${revision}-${digest}"`;
  const cacheHeaders = {
    // Weak when compressed, since the tag then stands for the content and not for the bytes sent.
    etag: encoding === 'identity' ? tag : `W/${tag}`,
    'cache-control': anonymous ? SHARED : NEVER_SHARED,
    vary,
    ...CORS_HEADERS,
  };
  const contentHeaders = {
    'content-type': mediaType,
    'x-content-type-options': 'nosniff',
    ...(encoding !== 'identity' && { 'content-encoding': encoding }),
  };
  const { wire, headers, body } = readyReply({ ...cacheHeaders, ...contentHeaders }, await compress(text, encoding));
  return { wire, headers, body, tag, notModifiedHeaders: Object.entries(cacheHeaders).flat() };
}

export function sendDocument(request: IncomingMessage, response: ServerResponse, document: PreparedDocument): void {
  const known = request.headers['if-none-match'];
  if (known !== undefined && (known === '*' || known.includes(document.tag))) {
    response.writeHead(304, document.notModifiedHeaders).end();
  } else {
    sendReady(request, response, document);
  }
}
