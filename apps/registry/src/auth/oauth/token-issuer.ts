import type { ProtectedHeaderParameters } from 'jose';
import { withMcpAudiences } from '../../platform/http/mcp-paths.js';
import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import { rightsOfClaims } from './claim-rights.js';
import { checkClaims } from './claims.js';
import type { KeySet } from './key-set.js';
import { refused } from './token-refusal.js';
import { TokenStrategy } from './token-strategy.js';
import type { VerifiedToken } from './verified-token.js';

/** Verifies the tokens of one issuer. */
export class TokenIssuer {
  private readonly strategy: TokenStrategy;
  /** Undefined if any audience will do. */
  private readonly audiences: string[] | undefined;

  constructor(
    private readonly config: IssuerConfig,
    readonly keys: KeySet,
    publicUrl: string,
  ) {
    const ownAddress = config.workloads_only ? [publicUrl, `${publicUrl}/`] : undefined;
    const audiences = config.audiences && withMcpAudiences(config.audiences, publicUrl);
    this.audiences = audiences ?? ownAddress;
    this.strategy = new TokenStrategy(config);
  }

  async verify(token: string, header: ProtectedHeaderParameters): Promise<Omit<VerifiedToken, 'configured'>> {
    const { config } = this;
    this.checkHeader(token, header);
    const keys = await this.keys.find(header.kid);
    if (keys.length === 0) throw refused('The token is signed with a key that its issuer does not publish.');

    for (const { key, alg = header.alg } of keys) {
      const claims = alg === header.alg ? await this.strategy.verify(token, key) : undefined;
      if (claims)
        return {
          issuer: config.issuer,
          ...checkClaims(config, this.audiences, claims),
          rights: rightsOfClaims(config, claims),
          claims,
          isWorkload: config.workloads_only,
        };
    }
    throw refused("The token's signature is wrong.");
  }

  /** Checks the header before keys are loaded, so that a bad token causes no fetch and is refused in an outage too. */
  private checkHeader(token: string, { alg, crit }: ProtectedHeaderParameters): void {
    if (alg === 'none' || token.endsWith('.')) throw refused('The token is unsigned.');
    if (typeof alg === 'string' && alg.startsWith('HS'))
      throw refused('The token is signed with HMAC. Only asymmetric algorithms are accepted.');
    if (!this.config.algorithms.some((allowed) => allowed === alg))
      throw refused("The token's algorithm is not allowed for its issuer.");
    if (crit !== undefined) throw refused('The token demands an extension (crit) that is not supported.');
  }
}
