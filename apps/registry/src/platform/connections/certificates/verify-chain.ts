import type { X509Certificate } from 'node:crypto';
import { CertificateFault } from './certificate-fault.js';
import { extensionsOf, pathLengthIn } from './extensions.js';
import type { Chain } from './pem.js';

const MAX_CHAIN_LENGTH = 8;
const CLIENT_AUTH = '1.3.6.1.5.5.7.3.2';
const BASIC_CONSTRAINTS = '551d13';
const NAME_CONSTRAINTS = '551d1e';
/** Basic constraints, key usage, alternative names, policies and extended key usage. */
const UNDERSTOOD = new Set([BASIC_CONSTRAINTS, '551d0f', '551d11', '551d20', '551d25']);

/**
 * Checks that a forwarded chain leads to one of the authorities, and returns when the first of its certificates
 * expires. Node lets OpenSSL do this only within a handshake.
 */
export function verifyChain([leaf, ...sent]: Chain, authorities: readonly X509Certificate[]): number {
  if (sent.length >= MAX_CHAIN_LENGTH) throw new CertificateFault('comes with too long a chain');
  const path = [leaf];
  for (let last = leaf; last === leaf || !authorities.includes(last);) {
    const subject = last;
    const issuer = [...authorities, ...sent].find((other) => !path.includes(other) && hasIssued(other, subject));
    if (!issuer) throw new CertificateFault('was not issued by a trusted CA that is valid now');
    path.push(issuer);
    last = issuer;
  }
  for (const [depth, certificate] of path.entries()) checkConstraints(certificate, depth);
  return Math.min(...path.map(({ validTo }) => Date.parse(validTo)));
}

function hasIssued(issuer: X509Certificate, subject: X509Certificate): boolean {
  const isCurrent = Date.parse(issuer.validFrom) <= Date.now() && Date.now() <= Date.parse(issuer.validTo);
  return issuer.ca && isCurrent && subject.checkIssued(issuer) && subject.verify(issuer.publicKey);
}

function checkConstraints(certificate: X509Certificate, depth: number): void {
  // Despite its name, this is the extended key usage. A certificate that has none may be used for anything.
  const usages = certificate.keyUsage as string[] | undefined;
  if (usages && !usages.includes(CLIENT_AUTH)) throw new CertificateFault('is not meant for client authentication');

  for (const extension of extensionsOf(certificate)) {
    if (extension.id === NAME_CONSTRAINTS || (extension.critical && !UNDERSTOOD.has(extension.id))) {
      throw new CertificateFault('has constraints in its chain that only the proxy can check');
    }
    if (extension.id === BASIC_CONSTRAINTS && depth - 1 > pathLengthIn(extension)) {
      throw new CertificateFault('has a longer chain than its CA allows');
    }
  }
}
