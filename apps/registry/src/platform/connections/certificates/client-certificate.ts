import { hash, type X509Certificate } from 'node:crypto';
import { CertificateFault } from './certificate-fault.js';
import { callerNames, parseAltNames } from './names.js';

/** A verified client certificate. The same certificate gives the same object for as long as it is cached. */
export interface ClientCertificate {
  /** Its URI, DNS and e-mail names, a SPIFFE ID first. */
  names: readonly string[];
  /** The base64url SHA-256 of its DER bytes, as in RFC 8705. */
  thumbprint: string;
  /** In milliseconds since the epoch. */
  expiresAt: number;
}

/** Undefined when no certificate was presented. */
export type Verdict = ClientCertificate | { fault: string } | undefined;

export function thumbprintOf(certificate: X509Certificate): string {
  return hash('sha256', certificate.raw, 'base64url');
}

/** Reads a certificate whose issuer was already checked. */
export function describeCertificate(leaf: X509Certificate): ClientCertificate {
  if (!(Date.parse(leaf.validFrom) <= Date.now())) throw new CertificateFault('is not valid yet');
  const names = callerNames(parseAltNames(leaf.subjectAltName));
  if (leaf.ca && names[0]?.startsWith('spiffe:')) throw new CertificateFault('has a SPIFFE ID but belongs to a CA');
  return { names, thumbprint: thumbprintOf(leaf), expiresAt: Date.parse(leaf.validTo) };
}

const EXPIRED = { fault: new CertificateFault('has expired').message };

/** Checks the expiry again, because a connection or a cached header can outlast its certificate. */
export function unlessExpired(verdict: Verdict): Verdict {
  return verdict && 'expiresAt' in verdict && !(Date.now() <= verdict.expiresAt) ? EXPIRED : verdict;
}
