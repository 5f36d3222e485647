import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { ANONYMOUS, type Caller } from '#manifest';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { TokenIndex } from '../tokens/token-index.js';

/** Turns a request's credential into a caller. */
@Injectable()
export class Authenticator {
  constructor(private readonly tokens: TokenIndex) {}

  /** A bad credential is refused, never treated as no credential. */
  authenticate(request: IncomingMessage): Caller {
    const caller = this.recognize(request);
    if (!caller) throw new FrontdeskError('invalid_token', 'The bearer token is unknown, expired or revoked.');
    return caller;
  }

  recognize({ headers: { authorization } }: IncomingMessage): Caller | undefined {
    if (authorization === undefined) return ANONYMOUS;
    const secret = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    const token = secret === undefined ? undefined : this.tokens.find(secret);
    return token && token.expiresAt > Date.now() ? token.caller : undefined;
  }
}
