import { X509Certificate } from 'node:crypto';

/** Leaf first. */
export type Chain = [X509Certificate, ...X509Certificate[]];

/** Throws unless there is a certificate and every one is whole. OpenSSL would stop quietly at a torn one. */
export function parseCertificates(pem: string): Chain {
  const blocks = pem.match(/-----BEGIN CERTIFICATE-----[^-]*(?:-----END CERTIFICATE-----)?/g) ?? [];
  const [first, ...rest] = blocks.map((block) => new X509Certificate(block));
  if (!first) throw new Error('no certificate');
  return [first, ...rest];
}

/** Decodes strictly, because Node's decoder skips what is not base64 and would accept two joined headers. */
export function parseBase64Certificate(text: string): X509Certificate {
  const der = Buffer.from(text, 'base64');
  const certificate = new X509Certificate(der);
  if (!/^[A-Za-z\d+/]+={0,2}$/.test(text) || !certificate.raw.equals(der)) throw new Error('not one certificate');
  return certificate;
}

/** Parses a file that the operator named. Its errors name `setting`. */
export function certificatesIn(setting: string, pem: string): Chain {
  try {
    return parseCertificates(pem);
  } catch (error) {
    throw new Error(`${setting} must hold one or more whole PEM certificates`, { cause: error });
  }
}
