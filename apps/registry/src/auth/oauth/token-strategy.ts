import type { KeyObject } from 'node:crypto';
import passport from 'passport';
import { Strategy, type VerifiedCallback } from 'passport-jwt';
import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import type { Claims } from './claims.js';

/** What Passport is given as the request. It holds what the strategy's two callbacks read. */
interface TokenRequest {
  token: string;
  pem: string;
}

/**
 * One issuer's passport-jwt strategy, which checks a token's signature, algorithm and issuer. `claims.ts` checks its
 * lifetime and audience, because passport-jwt tells those failures from a wrong signature only by their wording.
 */
export class TokenStrategy {
  private readonly authenticator = new passport.Authenticator();
  private readonly pems = new WeakMap<KeyObject, string>();

  constructor({ issuer, algorithms }: IssuerConfig) {
    const strategy = new Strategy(
      {
        issuer,
        algorithms,
        ignoreExpiration: true,
        jsonWebTokenOptions: { ignoreNotBefore: true },
        jwtFromRequest: ({ token }: TokenRequest) => token,
        secretOrKeyProvider: ({ pem }: TokenRequest, _token, done) => done(null, pem),
      },
      (claims: Claims, done: VerifiedCallback) => done(null, claims),
    );
    this.authenticator.use('jwt', strategy);
  }

  /** The token's claims, or undefined if this key did not sign it. */
  verify(token: string, key: KeyObject): Promise<Claims | undefined> {
    const request: TokenRequest = { token, pem: this.pemOf(key) };
    return new Promise((resolve, reject) => {
      const done = (error: unknown, claims?: Claims | false): void =>
        error ? reject(error) : resolve(claims || undefined);
      // With a callback, Passport leaves the response alone.
      this.authenticator.authenticate('jwt', { session: false }, done)(request, undefined, reject);
    });
  }

  private pemOf(key: KeyObject): string {
    const pem = this.pems.get(key) ?? key.export({ type: 'spki', format: 'pem' }).toString();
    this.pems.set(key, pem);
    return pem;
  }
}
