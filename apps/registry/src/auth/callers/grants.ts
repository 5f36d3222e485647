import type { GrantedRights } from '#client/schemas';
import { type Grant, GRANT_SELECTORS } from '../../platform/settings/grants-config.js';
import type { VerifiedToken } from '../oauth/verified-token.js';

export function rightsOfCertificate(grants: Grant[], names: readonly string[]): GrantedRights[] {
  return rightsFrom(grants, ({ san }) => san !== undefined && names.some((name) => matchesSan(san, name)));
}

/** Call it only for tokens of configured issuers: a grant that names no issuer means the only configured one. */
export function rightsOfToken(grants: Grant[], token: VerifiedToken): GrantedRights[] {
  const groups = token.rights.flatMap((rights) => rights.groups);
  return rightsFrom(
    grants,
    ({ san, issuer = token.issuer, subject = token.subject, client_id = token.clientId, group }) =>
      san === undefined &&
      issuer === token.issuer &&
      subject === token.subject &&
      client_id === token.clientId &&
      (group === undefined || groups.includes(group)),
  );
}

function rightsFrom(grants: Grant[], applies: (grant: Grant) => boolean): GrantedRights[] {
  return grants.flatMap((grant, index) => {
    if (!applies(grant)) return [];
    const key = GRANT_SELECTORS.find((name) => grant[name] !== undefined) ?? 'issuer';
    return [{ rule: `grants[${index}], for ${key} ${grant[key]}`, scopes: grant.scopes, groups: grant.groups }];
  });
}

function matchesSan(pattern: string, name: string): boolean {
  if (pattern.endsWith('/*')) return name.length >= pattern.length && name.startsWith(pattern.slice(0, -1));
  if (pattern.includes(':')) return name === pattern;
  const host = name.toLowerCase();
  return pattern.toLowerCase() === (pattern.startsWith('*.') ? host.replace(/^[\w-]+\./, '*.') : host);
}
