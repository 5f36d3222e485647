import type { GrantedRights } from '#client/schemas';
import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import { claimAt, type Claims } from './claims.js';

/** The rights that a token's own claims give, each with the claim that gave it. */
export function rightsOfClaims(config: IssuerConfig, claims: Claims): GrantedRights[] {
  if (config.workloads_only) return [];
  const rights: GrantedRights[] = [];
  const give = (rule: string, scopes: string[], groups: string[]): void => {
    if (scopes.length + groups.length > 0) rights.push({ rule, scopes, groups });
  };

  for (const path of config.claims.scopes) give(describe(path), scopesFrom(config, claimAt(claims, path)), []);
  for (const path of config.claims.groups) {
    give(describe(path), [], texts(claimAt(claims, path)));
    // Entra leaves groups out of a token above 200. Saying so spares a long search for the missing rights.
    if (claimAt(claims, ['_claim_names', ...path]) !== undefined)
      rights.push({ rule: `${describe(path)} was left out by the issuer; use roles instead`, scopes: [], groups: [] });
  }
  for (const path of config.claims.roles) {
    const held = texts(claimAt(claims, path));
    for (const [role, scopes] of Object.entries(config.roles))
      if (held.includes(role)) give(`the role ${role} in ${describe(path)}`, scopes, []);
  }
  return rights;
}

function scopesFrom({ scope_prefix, allowed_scopes, voidingScope }: IssuerConfig, claim: unknown): string[] {
  const values = texts(typeof claim === 'string' ? claim.split(' ') : claim);
  if (voidingScope && values.includes(voidingScope)) return [];
  return values
    .filter((value) => value.startsWith(scope_prefix) && value !== scope_prefix)
    .map((value) => value.slice(scope_prefix.length))
    .filter((scope) => allowed_scopes?.some((pattern) => matches(pattern, scope)) ?? true);
}

function matches(pattern: string, scope: string): boolean {
  return pattern.endsWith('*') ? scope.startsWith(pattern.slice(0, -1)) : scope === pattern;
}

function texts(claim: unknown): string[] {
  return [claim].flat().filter((value): value is string => typeof value === 'string' && value !== '');
}

function describe(path: string[]): string {
  return `the token's ${path.join('.')} claim`;
}
