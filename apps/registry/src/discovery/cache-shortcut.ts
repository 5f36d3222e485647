import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Authenticator } from '../identity/authenticator.js';
import { parseDocumentPath } from './document-path.js';
import { Documents } from './documents.js';
import { sendDocument } from './prepared-document.js';

/** Answers cache hits ahead of Fastify and Nest. First reads, redirects and refusals take the ordinary route. */
@Injectable()
export class CacheShortcut {
  constructor(
    private readonly documents: Documents,
    private readonly authenticator: Authenticator,
  ) {}

  /** Returns whether it answered. */
  answer(request: IncomingMessage, response: ServerResponse): boolean {
    if (request.method !== 'GET' && request.method !== 'HEAD') return false;
    const path = parseDocumentPath(request.url ?? '');
    if (!path || path.hasMoved) return false;
    const caller = this.authenticator.recognize(request);
    const document = caller && this.documents.cached(request, caller, path);
    if (document) sendDocument(request, response, document);
    return document !== undefined;
  }
}
