import { CertificateFault } from '../certificates/certificate-fault.js';
import { type Chain, parseBase64Certificate } from '../certificates/pem.js';
import type { Format } from './format.js';

/** Base64 certificates between commas, leaf first. Percent-encoding is undone, since base64 has no `%` of its own. */
export const traefik: Format = {
  header: 'x-forwarded-tls-client-cert',
  read({ value }) {
    // Traefik puts no space after its commas. Node does, when it joins repeated headers.
    if (value.includes(', ')) throw new CertificateFault('was forwarded more than once');
    return decodeURIComponent(value).split(',').map(parseBase64Certificate) as Chain;
  },
};
