import { Injectable } from '@nestjs/common';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import type { VerifiedToken } from './verified-token.js';

@Injectable()
export class JwtVerifier {
  readonly keysVersion: number = 0;

  verify(_token: string, _isTrustedWorkloadIssuer: (issuer: string) => boolean): Promise<VerifiedToken> {
    return Promise.reject(new FrontdeskError('invalid_token', "The token's issuer is not known here."));
  }
}
