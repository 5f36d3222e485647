import { createPublicKey, type JsonWebKey, type KeyObject } from 'node:crypto';
import { isUrl } from '#manifest';
import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import { type ReadDocument, StatusError } from './issuer-documents.js';

const MAX_KEYS = 100;
const MIN_RSA_BITS = 2048;

export interface SigningKey {
  kid?: unknown;
  alg?: unknown;
  key: KeyObject;
}

export async function fetchKeys(config: IssuerConfig, readDocument: ReadDocument): Promise<SigningKey[]> {
  const url = config.jwks_uri ? new URL(config.jwks_uri) : await discoverKeys(config, readDocument);
  const { keys } = await readDocument(url);
  if (!Array.isArray(keys)) throw new Error('the reply is not a key set');
  if (keys.length > MAX_KEYS) throw new Error(`the key set has more than ${MAX_KEYS} keys`);
  return keys.flatMap((jwk: JsonWebKey) => toSigningKey(jwk) ?? []);
}

async function discoverKeys(config: IssuerConfig, readDocument: ReadDocument): Promise<URL> {
  const { origin, pathname, protocol } = new URL(config.discoveryBase);
  const path = pathname.replace(/\/$/, '');
  const read = (location: string): Promise<Record<string, unknown>> => readDocument(new URL(origin + location));
  const { issuer, jwks_uri } = await read(`${path}/.well-known/openid-configuration`).catch(async (error: unknown) => {
    if (!(error instanceof StatusError)) throw error;
    // An OAuth server without OpenID Connect (RFC 8414).
    return read(`/.well-known/oauth-authorization-server${path}`).catch(() => Promise.reject(error));
  });
  if (issuer !== config.issuer) throw new Error('the discovery document names another issuer');
  if (typeof jwks_uri !== 'string' || !isUrl(jwks_uri)) throw new Error('the discovery document has no jwks_uri');

  const url = new URL(jwks_uri);
  if (protocol === 'https:' && url.protocol !== 'https:') throw new Error('the discovered jwks_uri is not https');
  return url;
}

/** A key that we cannot use is skipped, so that it does not take the rest of its set with it. */
function toSigningKey(jwk: JsonWebKey): SigningKey | undefined {
  try {
    if ((jwk.use ?? 'sig') !== 'sig' || (Array.isArray(jwk.key_ops) && !jwk.key_ops.includes('verify')))
      return undefined;
    const key = createPublicKey({ key: jwk, format: 'jwk' });
    const isWeak = (key.asymmetricKeyDetails?.modulusLength ?? MIN_RSA_BITS) < MIN_RSA_BITS;
    return isWeak ? undefined : { kid: jwk.kid, alg: jwk.alg, key };
  } catch {
    return undefined;
  }
}
