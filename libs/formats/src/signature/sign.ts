import { FlattenedSign } from 'jose';
import { type Claims, SIGNATURE_TYPE } from './claims.js';
import type { SigningKey } from './keys.js';

/** Gives a detached JWS (RFC 7515, appendix F). The same input always gives the same bytes. */
export async function signDocument(body: string | Uint8Array, claims: Claims, key: SigningKey): Promise<string> {
  const { iat, exp, org_id, hosts, registry, revision } = claims;
  const { alg, kid } = key.publicKey;
  const jws = await new FlattenedSign(typeof body === 'string' ? new TextEncoder().encode(body) : body)
    .setProtectedHeader({ alg, kid, typ: SIGNATURE_TYPE, iat, exp, org_id, hosts, registry, revision })
    .sign(key.privateKey);
  return `${jws.protected}..${jws.signature}`;
}
