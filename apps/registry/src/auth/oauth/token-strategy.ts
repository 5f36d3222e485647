import type { KeyObject } from 'node:crypto';
import { Strategy, type VerifiedCallback } from 'passport-jwt';
import type { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import type { Claims } from './claims.js';
import { expired, refused } from './token-refusal.js';

/** For an issuer whose clock runs ahead. It helps `nbf` only: `exp` is checked again, exactly, with the claims. */
const CLOCK_SKEW_SECONDS = 10;

interface Attempt {
  token: string;
  key: KeyObject;
}

/** One issuer's passport-jwt strategy, which checks signature, issuer, audience and lifetime. */
export class TokenStrategy {
  private readonly strategy: Strategy;

  constructor(
    { issuer, algorithms }: IssuerConfig,
    private readonly audiences: string[] | undefined,
  ) {
    this.strategy = new Strategy(
      {
        issuer,
        algorithms,
        audience: audiences,
        jsonWebTokenOptions: { clockTolerance: CLOCK_SKEW_SECONDS },
        jwtFromRequest: ({ token }: Attempt) => token,
        // The typings omit key objects, which spare parsing the key for each token.
        secretOrKeyProvider: ({ key }: Attempt, _token, done) => done(null, key as unknown as Buffer),
      },
      (claims: Claims, done: VerifiedCallback) => done(null, claims),
    );
  }

  /** Undefined if this key did not sign the token. */
  verify(attempt: Attempt): Promise<Claims | undefined> {
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        const refusal = this.refusalFor(error);
        return refusal ? reject(refusal) : resolve(undefined);
      };
      // As Passport runs a strategy: on an object of its own, which carries the outcomes of this one attempt.
      const run = Object.assign(Object.create(this.strategy), { success: resolve, fail, error: reject });
      run.authenticate(attempt);
    });
  }

  /** The claims are looked at only after the signature, so any other failure is one of signature or key type. */
  private refusalFor({ name, message }: Error): FrontdeskError | undefined {
    if (name === 'TokenExpiredError') return expired();
    if (name === 'NotBeforeError') return refused('The token is not yet valid.');
    if (message.startsWith('jwt audience invalid'))
      return refused(`The token is for another audience. It must be for ${this.audiences?.join(' or ')}.`);
    if (/^invalid (exp|nbf) value/.test(message)) return refused("The token's exp or nbf is not a number.");
    return undefined;
  }
}
