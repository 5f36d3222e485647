import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { type Credential, type Identity, identityOf, printableId } from '../../platform/callers/credential.js';
import { looksLikeSecret } from '../../platform/callers/token-secret.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import { TokenIndex } from '../api-tokens/token-index.js';
import { JwtVerifier } from '../oauth/jwt-verifier.js';
import { refused } from '../oauth/token-refusal.js';
import { TrustIndex } from '../trusted-publishers/trust-index.js';
import { rightsOfToken } from './grants.js';

const CACHED_CHARACTERS = 16 * 1024 * 1024;

interface CachedIdentity {
  identity: Identity;
  expiresAt: number;
  version: number;
}

/** Checks `Authorization` headers, and remembers the good ones so that a repeated token costs one look-up. */
@Injectable()
export class BearerTokens {
  private readonly known = new LRUCache<string, CachedIdentity>({
    max: 10_000,
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (_, header) => header.length,
  });

  constructor(
    private readonly apiTokens: TokenIndex,
    private readonly verifier: JwtVerifier,
    private readonly trust: TrustIndex,
    private readonly follower: ChangeFollower,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Rises when a token, a trust rule or a signing key changes, which invalidates every cached identity. */
  private get version(): number {
    return this.apiTokens.version + this.trust.version + this.verifier.keysVersion;
  }

  cached(header: string): Identity | undefined {
    const entry = this.known.get(header);
    return entry?.version === this.version && entry.expiresAt > Date.now() ? entry.identity : undefined;
  }

  async check(header: string): Promise<Identity> {
    const cachedIdentity = this.cached(header);
    if (cachedIdentity) return cachedIdentity;

    const token = /^Bearer +(\S+)$/i.exec(header)?.[1];
    if (token === undefined) throw refused('The Authorization header must be "Bearer", a space and a token.');
    // Another replica may have created the token a moment ago.
    if (looksLikeSecret(token) && !this.apiTokens.find(token)) await this.follower.catchUpBriefly();
    const { version } = this;
    const credential = this.apiTokens.find(token) ?? (await this.checkJwt(token));
    if (credential.type === 'api_token' && credential.expiresAt <= Date.now())
      throw refused('The API token has expired.');

    const identity = identityOf(credential);
    this.known.set(header, { identity, expiresAt: credential.expiresAt, version });
    return identity;
  }

  private async checkJwt(text: string): Promise<Credential> {
    if (text.split('.').length !== 3) throw refused('The API token is unknown or was revoked.');
    const token = await this.verifier.verify(text, (issuer) => this.trust.knowsIssuer(issuer));
    const granted = token.configured ? rightsOfToken(this.settings.config.grants, token) : [];
    const rights = [...token.rights, ...granted, ...this.trust.rightsOf(token)];
    return {
      type: 'oauth',
      id: printableId(`${token.issuer}#${token.subject}`),
      expiresAt: token.expiresAt,
      rights,
      boundTo: token.boundTo,
      isUnknownWorkload: token.isWorkload && rights.length === 0,
    };
  }
}
