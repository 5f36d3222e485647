import { parseEscapedPem } from './escaped-pem.js';
import type { Format } from './format.js';

export const alb: Format = {
  header: 'x-amzn-mtls-clientcert-leaf',
  read: ({ value }) => parseEscapedPem(value),
};

export const albPassthrough: Format = { ...alb, header: 'x-amzn-mtls-clientcert' };
