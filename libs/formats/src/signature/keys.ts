import { createPrivateKey, createPublicKey, generateKeyPairSync, hash, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { SignatureError } from './signature-error.js';

export interface PublicKey {
  kty: 'OKP';
  crv: 'Ed25519';
  x: string;
  /** Its RFC 7638 thumbprint, whatever the file that it came from called it. */
  kid: string;
  use: 'sig';
  alg: 'EdDSA';
}

/** A JWK Set, and so plain JSON. */
export interface PublicKeys {
  keys: PublicKey[];
}

export interface SigningKey {
  publicKey: PublicKey;
  privateKey: KeyObject;
}

const ed25519Jwk = z.object({ kty: z.literal('OKP'), crv: z.literal('Ed25519'), x: z.string().regex(/^[\w-]{43}$/) });
const jwk = z.looseObject({});
const jwkList = z.union([
  z.object({ keys: z.array(jwk) }).transform(({ keys }) => keys),
  jwk.transform((one) => [one]),
]);
const PEM_BLOCK = /-----BEGIN PUBLIC KEY-----[^-]*-----END PUBLIC KEY-----/g;

/** Reads a JWK Set, one JWK, or PEM blocks. Keys of other kinds are passed over. */
export function readPublicKeys(text: string): PublicKeys {
  const keys = text.trimStart().startsWith('{') ? fromJson(text.trim()) : fromPem(text);
  if (keys.length === 0) throw unusable('There is no Ed25519 public key in it. Give a JWK Set, a JWK or PEM.');
  return { keys };
}

/** As PKCS #8 in PEM, which is also what `openssl genpkey -algorithm ed25519` writes. */
export function generatePrivateKey(): string {
  const pem = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  // A key id that starts with "-" would be read as an option on a command line, so another key is made.
  return readSigningKey(pem).publicKey.kid.startsWith('-') ? generatePrivateKey() : pem;
}

export function readSigningKey(pem: string): SigningKey {
  const privateKey = parsed(() => createPrivateKey(pem), 'It is not an unencrypted private key in PEM.');
  if (privateKey.asymmetricKeyType !== 'ed25519')
    throw unusable(`It is a key of type ${privateKey.asymmetricKeyType}, and only Ed25519 can sign.`);
  return { privateKey, publicKey: publicKeyOf(createPublicKey(privateKey).export({ format: 'jwk' }))[0]! };
}

function fromJson(text: string): PublicKey[] {
  const members = parsed(() => jwkList.parse(JSON.parse(text)), 'It is not valid JSON.');
  if (members.some((member) => 'd' in member)) throw isPrivate();
  return members.flatMap(publicKeyOf);
}

function fromPem(text: string): PublicKey[] {
  if (text.includes('PRIVATE KEY-----')) throw isPrivate();
  return (text.match(PEM_BLOCK) ?? [])
    .map((block) => parsed(() => createPublicKey(block.replace(/^[ \t]+/gm, '')), 'A PEM block in it is damaged.'))
    .filter((key) => key.asymmetricKeyType === 'ed25519')
    .flatMap((key) => publicKeyOf(key.export({ format: 'jwk' })));
}

function publicKeyOf(member: unknown): PublicKey[] {
  const { data } = ed25519Jwk.safeParse(member);
  if (!data) return [];
  const { kty, crv, x } = data;
  return [{ kty, crv, x, kid: hash('sha256', JSON.stringify({ crv, kty, x }), 'base64url'), use: 'sig', alg: 'EdDSA' }];
}

/** Runs a parser and replaces its error, whose message may quote a secret. */
function parsed<T>(parse: () => T, message: string): T {
  try {
    return parse();
  } catch {
    throw unusable(message);
  }
}

function isPrivate(): SignatureError {
  return unusable('It holds a private key. Give only the public one.');
}

function unusable(message: string): SignatureError {
  return new SignatureError('unknown_key', message);
}
