import { expect, it } from 'vitest';
import { z } from 'zod';
import { proxiesSchema } from './proxy-config.js';

const schema = proxiesSchema(z.string());
const addresses = ['10.0.0.0/8'];

it('takes header names in any case', () => {
  const { certificate } = schema.parse({ addresses, certificate: { format: 'nginx', header: 'X-Cert' } });
  expect(certificate?.header).toBe('x-cert');
});

it.each([
  ['addresses', { addresses: [] }],
  ['addresses.0', { addresses: ['proxy.corp'] }],
  ['addresses.0', { addresses: ['0.0.0.0/0'] }],
  ['certificate.format', { addresses, certificate: { format: ['nginx', 'envoy'] } }],
  ['certificate.ca_file', { addresses, certificate: { format: 'alb-passthrough' } }],
  ['certificate.verify_header', { addresses, certificate: { format: 'alb', verify_header: 'x' } }],
  ['certificate.gateways', { addresses, certificate: { format: 'nginx', gateways: ['a.corp'] } }],
])('finds the fault at %s in %j', (place, config) => {
  expect(schema.safeParse(config).error?.issues.map(({ path }) => path.join('.'))).toEqual([place]);
});
