import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { WANT_SIGNATURE_HEADER } from '#formats';
import { Authenticator } from '../../auth/callers/authenticator.js';
import { sendDocument } from '../../platform/http/prepared-document.js';
import { parseDocumentPath } from './document-path.js';
import { Documents } from './documents.js';

/** Answers cache hits ahead of Fastify and Nest. First reads, signed reads, redirects and refusals go on to them. */
@Injectable()
export class CacheFastPath {
  constructor(
    private readonly documents: Documents,
    private readonly authenticator: Authenticator,
  ) {}

  /** Returns whether it answered. */
  answer(request: IncomingMessage, response: ServerResponse): boolean {
    if (request.method !== 'GET' && request.method !== 'HEAD') return false;
    const path = parseDocumentPath(request.url ?? '');
    if (!path || path.hasMoved || request.headers[WANT_SIGNATURE_HEADER] !== undefined) return false;
    const caller = this.authenticator.authenticateFromCache(request);
    const document = caller && this.documents.cached(request, caller, path);
    if (document) sendDocument(request, response, document);
    return document !== undefined;
  }
}
