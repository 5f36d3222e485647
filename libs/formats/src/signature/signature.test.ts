import { createPublicKey, generateKeyPairSync, verify } from 'node:crypto';
import { FlattenedSign } from 'jose';
import { describe, expect, it } from 'vitest';
import { generatePrivateKey, readPublicKeys, readSigningKey, signDocument, verifyDocument } from '../signature.js';

const HOUR = 3600;
const pem = generatePrivateKey();
const key = readSigningKey(pem);
const stranger = readSigningKey(generatePrivateKey());
const body = Buffer.from('{"org_id":"shop","description":"Café"}');
const iat = 1_800_000_000;
const claims = { iat, org_id: 'shop', hosts: ['shop.test'], registry: 'desk.test', revision: 3 };
const signature = await signDocument(body, claims, key);
const [head, , mark] = signature.split('.');
const header = JSON.parse(Buffer.from(head, 'base64url').toString());

const after = (seconds: number) => new Date((iat + seconds) * 1000);
const encode = (value: unknown) => Buffer.from(JSON.stringify(value)).toString('base64url');
const check = (changes = {}) =>
  verifyDocument({ body, signature, keys: { keys: [key.publicKey] }, host: 'shop.test', now: after(1), ...changes });
async function signedWith(fields: object) {
  const jws = await new FlattenedSign(body).setProtectedHeader({ ...header, ...fields }).sign(key.privateKey);
  return `${jws.protected}..${jws.signature}`;
}
const lasting = (seconds: number) => signDocument(body, { ...claims, exp: iat + seconds }, key);

describe('a signature', async () => {
  it('says who signed what, and when', async () => {
    const keyId = key.publicKey.kid;
    expect(await check()).toEqual({ orgId: 'shop', hosts: ['shop.test'], signedAt: after(0), keyId });
    expect(header).toEqual({ alg: 'EdDSA', typ: 'agent-capabilities+jws', kid: keyId, ...claims });
  });

  it('can be checked without a JOSE library', () => {
    const input = Buffer.from(`${head}.${body.toString('base64url')}`);
    expect(verify(null, input, createPublicKey(pem), Buffer.from(mark, 'base64url'))).toBe(true);
  });

  it.for<[string, object]>([
    ['another spelling of the host', { host: 'SHOP.test.:8443' }],
    ["the registry's host, with the domain", { host: 'desk.test', orgId: 'shop' }],
    ['a final line break', { signature: `${signature}\n` }],
    ['the last second of a day', { now: after(24 * HOUR) }],
    ['a clock that is a little behind', { now: after(-200) }],
    ["the signer's longer life", { signature: await lasting(100 * HOUR), now: after(99 * HOUR) }],
    ["the verifier's longer limit", { signature: await lasting(1), now: after(50), maxAgeSeconds: 60 }],
  ])('passes with %s', async ([, changes]) => {
    expect((await check(changes)).orgId).toBe('shop');
  });

  it.for<[string, string, object]>([
    ['a changed byte', 'signature_invalid', { body: body.with(12, 0x78) }],
    ['a swapped header', 'signature_invalid', { signature: `${encode({ ...header, iat: iat + 1 })}..${mark}` }],
    ['alg none', 'signature_invalid', { signature: `${encode({ ...header, alg: 'none' })}..` }],
    ['alg none with a value', 'signature_invalid', { signature: `${encode({ ...header, alg: 'none' })}..${mark}` }],
    ['an attached payload', 'signature_invalid', { signature: `${head}.${body.toString('base64url')}.${mark}` }],
    ['a header that is no object', 'signature_invalid', { signature: `${encode(null)}..${mark}` }],
    ['an error page', 'signature_invalid', { signature: '<html>' }],
    ['a JWS for another purpose', 'signature_invalid', { signature: await signedWith({ typ: 'JWT' }) }],
    ['no time', 'signature_invalid', { signature: await signedWith({ iat: undefined }) }],
    ['a time in the future', 'signature_invalid', { now: after(-HOUR) }],
    ['an unknown key', 'unknown_key', { signature: await signDocument(body, claims, stranger) }],
    [
      "a stranger's key under a trusted id",
      'signature_invalid',
      { signature: await signDocument(body, claims, { ...stranger, publicKey: key.publicKey }) },
    ],
    ['more than a day', 'too_old', { now: after(24 * HOUR + 1) }],
    ["the signer's shorter life", 'too_old', { signature: await lasting(60), now: after(61) }],
    ["the verifier's shorter limit", 'too_old', { signature: await lasting(HOUR), now: after(61), maxAgeSeconds: 60 }],
    ['another host', 'wrong_host', { host: 'bank.test' }],
    ['another host, with the domain', 'wrong_host', { host: 'bank.test', orgId: 'shop' }],
    ['another domain', 'wrong_host', { orgId: 'bank' }],
    ["the registry's host alone", 'wrong_host', { host: 'desk.test' }],
    ["the registry's host, with another domain", 'wrong_host', { host: 'desk.test', orgId: 'bank' }],
  ])('is refused for %s, as %s', async ([, code, changes]) => {
    await expect(check(changes)).rejects.toMatchObject({ code });
  });
});

describe('public keys', () => {
  const spki = (from: Parameters<typeof createPublicKey>[0]) =>
    createPublicKey(from).export({ type: 'spki', format: 'pem' }).toString();
  const other = generateKeyPairSync('ec', { namedCurve: 'P-256' });

  it('are named by their thumbprint, as in RFC 8037, appendix A.3', () => {
    const jwk = { kty: 'OKP', crv: 'Ed25519', x: '11qYAYKxCrfVS_7TyWQHOg7hcvPapiMlrwIaaPcHURo', kid: 'mine' };
    expect(readPublicKeys(JSON.stringify(jwk)).keys[0].kid).toBe('kPrK_qmxVWaYVA9wwBF6Iuo3vVzz7TxHCTwXBygrS4k');
  });

  it('are read from a set or from PEM, among keys of other kinds', () => {
    const keys = [key.publicKey, stranger.publicKey];
    const set = JSON.stringify({ keys: [other.publicKey.export({ format: 'jwk' }), ...keys] });
    expect(readPublicKeys(`\uFEFF${set}\n`)).toEqual({ keys });
    expect(readPublicKeys([other, key, stranger].map(({ privateKey }) => spki(privateKey)).join(''))).toEqual({ keys });
  });

  it.each([
    ['', /no Ed25519/],
    ['{"keys":[]}', /no Ed25519/],
    ['{"keys":', /not valid JSON/],
    ['-----BEGIN PUBLIC KEY-----\nAAAA\n-----END PUBLIC KEY-----', /damaged/],
    [pem, /private key/],
    [JSON.stringify(key.privateKey.export({ format: 'jwk' })), /private key/],
  ])('are not found in bad input %#', (text, message) => {
    expect(() => readPublicKeys(text)).toThrow(message);
  });
});
