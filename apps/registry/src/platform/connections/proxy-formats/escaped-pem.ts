import { CertificateFault } from '../certificates/certificate-fault.js';
import { type Chain, parseCertificates } from '../certificates/pem.js';

/** Percent-encoded PEM. Form decoding would turn its `+` into a space. */
export function parseEscapedPem(value: string): Chain {
  // Node joins repeated headers with a comma, and one of the two is then the caller's own.
  if (value.includes(',')) throw new CertificateFault('was forwarded more than once');
  return parseCertificates(decodeURIComponent(value));
}
