import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import { expired, refused } from './token-refusal.js';
import type { VerifiedToken } from './verified-token.js';

export type Claims = Record<string, unknown>;

/** The end of the year 9998. A later expiry cannot be written as a timestamp. */
const LATEST_EXPIRY = Date.UTC(9999, 0) - 1;
/** For an issuer whose clock runs ahead. It applies to `nbf` only. */
const CLOCK_SKEW_SECONDS = 10;

export function claimAt(claims: Claims, path: string[]): unknown {
  return path.reduce<unknown>(
    (value, key) =>
      value && typeof value === 'object' && Object.hasOwn(value, key) ? (value as Claims)[key] : undefined,
    claims,
  );
}

/** Checks a verified token's claims against the issuer's rules, and returns whose token it is. */
export function checkClaims(
  config: IssuerConfig,
  audiences: string[] | undefined,
  claims: Claims,
): Pick<VerifiedToken, 'subject' | 'clientId' | 'expiresAt' | 'boundTo'> {
  const expiresAt = checkLifetime(claims);
  if (audiences && !audiences.some((audience) => [claims.aud].flat().includes(audience)))
    throw refused(`The token is for another audience. It must be for ${audiences.join(' or ')}.`);
  if (expiresAt === undefined) throw refused('The token has no expiry.');

  for (const [name, allowed] of Object.entries(config.required_claims)) {
    const values = [claimAt(claims, [name])].flat();
    if (!allowed.some((value) => values.includes(value)))
      throw refused(`The token's claim ${name} is missing or does not have the required value.`);
  }

  const clientId = firstText(claims, config.claims.client_id);
  if (config.needsClientId && !clientId) throw refused('The token names no client, so it is not an access token.');
  if (config.client_ids && !config.client_ids.some((id) => id === clientId))
    throw refused("The token's client is not among the issuer's client_ids.");

  // Some issuers give a client's own token no subject.
  const subject = firstText(claims, config.claims.subject) ?? (claims.sub === undefined ? clientId : undefined);
  if (!subject) throw refused('The token names no subject.');
  return { subject, clientId, expiresAt, boundTo: thumbprintOf(claims) };
}

/** Returns when the token expires, in milliseconds since the epoch, if it says so. */
function checkLifetime(claims: Claims): number | undefined {
  const notBefore = timeOf(claims.nbf);
  if (notBefore !== undefined && notBefore > Date.now() + CLOCK_SKEW_SECONDS * 1000)
    throw refused('The token is not yet valid.');
  const expiresAt = timeOf(claims.exp);
  if (expiresAt !== undefined && expiresAt <= Date.now()) throw expired();
  return expiresAt;
}

function timeOf(seconds: unknown): number | undefined {
  if (seconds === undefined) return undefined;
  if (typeof seconds !== 'number') throw refused("The token's exp or nbf is not a number.");
  return Math.min(seconds * 1000, LATEST_EXPIRY);
}

function firstText(claims: Claims, paths: string[][]): string | undefined {
  return paths
    .map((path) => claimAt(claims, path))
    .find((value): value is string => typeof value === 'string' && value !== '');
}

/** A binding that we cannot check must not pass as a plain bearer token. */
function thumbprintOf(claims: Claims): string | undefined {
  if (claims.cnf === undefined) return undefined;
  const thumbprint = firstText(claims, [['cnf', 'x5t#S256']]);
  if (thumbprint && Object.keys(claims.cnf as Claims).length === 1) return thumbprint;
  throw refused('The token is bound (cnf) in a way that cannot be checked here. Only x5t#S256 can.');
}
