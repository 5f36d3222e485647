import { base64url, decodeProtectedHeader, flattenedVerify } from 'jose';
import { z } from 'zod';
import { type Claims, claimsSchema, SIGNATURE_TYPE } from './claims.js';
import type { PublicKeys } from './keys.js';
import { SignatureError } from './signature-error.js';

const DEFAULT_MAX_AGE_SECONDS = 24 * 60 * 60;
const CLOCK_SKEW_SECONDS = 5 * 60;
const DETACHED = /^([\w-]+)\.\.([\w-]+)$/;

const headerSchema = claimsSchema.extend({
  // RFC 9864 gives the same algorithm a second name.
  alg: z.enum(['EdDSA', 'Ed25519']),
  typ: z.literal(SIGNATURE_TYPE),
  kid: z.string().regex(/^[\w-]{43}$/),
  crit: z.never().optional(),
});

export interface SignedDocument {
  /** As served, after any content encoding is undone. */
  body: Uint8Array;
  signature: string;
  keys: PublicKeys;
  /** Whose document the reader wants, which need not be where the copy came from. A port is ignored. */
  host: string;
  orgId?: string;
  now: Date;
  /** Takes the place of the signer's `exp`, and of the 24 hours that a signature without one lasts. */
  maxAgeSeconds?: number;
}

export interface VerifiedDocument {
  orgId: string;
  hosts: string[];
  signedAt: Date;
  keyId: string;
}

export async function verifyDocument(document: SignedDocument): Promise<VerifiedDocument> {
  const [, encodedHeader, signature] = DETACHED.exec(document.signature.trim()) ?? [];
  if (!encodedHeader || !signature) throw invalid('The signature is not a detached JWS.');
  const header = readHeader(encodedHeader);

  const key = document.keys.keys.find(({ kid }) => kid === header.kid);
  if (!key)
    throw new SignatureError('unknown_key', `The document is signed with key ${header.kid}, which is not trusted.`);
  try {
    const jws = { protected: encodedHeader, payload: base64url.encode(document.body), signature };
    await flattenedVerify(jws, { kty: key.kty, crv: key.crv, x: key.x });
  } catch {
    throw invalid('The signature does not match the document: one of them was changed.');
  }

  checkOwner(header, document);
  checkAge(header, document);
  return { orgId: header.org_id, hosts: header.hosts, signedAt: dateOf(header.iat), keyId: header.kid };
}

function readHeader(encoded: string): z.output<typeof headerSchema> {
  let decoded: unknown;
  try {
    decoded = decodeProtectedHeader({ protected: encoded });
  } catch {
    throw invalid("The signature's header is not a JSON object.");
  }
  const { data, error } = headerSchema.safeParse(decoded);
  if (!data) throw invalid(`The signature's header has no acceptable "${String(error.issues[0]?.path[0])}".`);
  return data;
}

function checkOwner({ org_id, hosts, registry }: Claims, { host, orgId }: SignedDocument): void {
  if (orgId !== undefined && orgId !== org_id)
    throw new SignatureError('wrong_host', `The document is signed for the domain ${org_id}, not for ${orgId}.`);
  const wanted = bareHost(host);
  if (hosts.some((one) => bareHost(one) === wanted)) return;

  // A registry's host serves every domain, so by itself it would let any team's document stand in for another's.
  const isRegistry = registry !== undefined && bareHost(registry) === wanted;
  if (isRegistry && orgId !== undefined) return;
  const places = [...hosts, ...(registry === undefined ? [] : [`${registry}/domains/${org_id}`])];
  throw new SignatureError(
    'wrong_host',
    isRegistry
      ? `${wanted} is a registry of many domains. Say which one is expected.`
      : `The document is signed for ${places.join(', ') || 'no host'}, not for ${wanted}.`,
  );
}

function checkAge({ iat, exp }: Claims, { now, maxAgeSeconds }: SignedDocument): void {
  const present = now.getTime() / 1000;
  const signed = `The document was signed at ${dateOf(iat).toISOString()}`;
  if (iat > present + CLOCK_SKEW_SECONDS) throw invalid(`${signed}, which is in the future. Check both clocks.`);
  const end = maxAgeSeconds === undefined ? (exp ?? iat + DEFAULT_MAX_AGE_SECONDS) : iat + maxAgeSeconds;
  // Written so that a limit which is not a number refuses.
  if (!(present <= end)) throw new SignatureError('too_old', `${signed}, more than ${end - iat} seconds ago.`);
}

function bareHost(host: string): string {
  return host.toLowerCase().replace(/\.?(?::\d*)?$/, '');
}

function dateOf(seconds: number): Date {
  return new Date(seconds * 1000);
}

function invalid(message: string): SignatureError {
  return new SignatureError('signature_invalid', message);
}
