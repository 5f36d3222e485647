import { CertificateFault } from '../certificates/certificate-fault.js';
import { parseEscapedPem } from './escaped-pem.js';
import type { Format } from './format.js';

/** `$ssl_client_escaped_cert` and `$ssl_client_verify`, under the names that ingress-nginx gives them. */
export const nginx: Format = {
  header: 'ssl-client-cert',
  companionHeader: 'ssl-client-verify',
  read({ value, companion: outcome }) {
    if (outcome === 'NONE' && !value) return undefined;
    if (outcome === 'FAILED:certificate has expired') throw new CertificateFault('has expired');
    if (outcome.startsWith('FAILED')) throw new CertificateFault('failed verification at the proxy');
    if (outcome !== 'SUCCESS') throw new CertificateFault('was not verified by the proxy');
    if (!value) throw new CertificateFault('was verified by the proxy, but not passed on');
    return parseEscapedPem(value);
  },
};
