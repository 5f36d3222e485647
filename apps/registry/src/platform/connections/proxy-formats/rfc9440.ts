import type { X509Certificate } from 'node:crypto';
import { CertificateFault } from '../certificates/certificate-fault.js';
import { parseBase64Certificate } from '../certificates/pem.js';
import type { Format } from './format.js';

export const rfc9440: Format = {
  header: 'client-cert',
  companionHeader: 'client-cert-chain',
  read({ value, companion: chain }) {
    if (value.includes(',')) throw new CertificateFault('was forwarded more than once');
    return [parseByteSequence(value), ...(chain ? chain.split(',').map(parseByteSequence) : [])];
  },
};

function parseByteSequence(item: string): X509Certificate {
  return parseBase64Certificate(/^:(.+):$/.exec(item.trim())?.[1] ?? '');
}
