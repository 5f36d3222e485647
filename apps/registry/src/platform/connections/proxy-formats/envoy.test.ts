import { expect, it } from 'vitest';
import { envoy } from './envoy.js';

const HASH = 'ab'.repeat(32);
const GATEWAY = 'spiffe://corp/gateway';
const element = (uri: string) => `By=spiffe://corp/frontdesk;Hash=${HASH};Subject="";URI=${uri}`;
const read = (value: string, gateways: string[] = []) => envoy.read({ value, companion: '' }, gateways);

it('reads keys in any case, quoted values and repeated DNS names', () => {
  expect(read(`hash=${HASH};Subject="CN=\\"a\\",O=b;URI=spiffe://corp/admin";URI=;DNS=a.corp;dns="b.corp"`)).toEqual({
    names: ['a.corp', 'b.corp'],
    thumbprint: Buffer.from(HASH, 'hex').toString('base64url'),
    expiresAt: Infinity,
  });
});

it('reads from the right, and steps past gateways only', () => {
  const header = ['spiffe://corp/admin', 'spiffe://corp/caller', GATEWAY].map(element).join(',');
  expect(read(header)).toMatchObject({ names: [GATEWAY] });
  expect(read(header, [GATEWAY])).toMatchObject({ names: ['spiffe://corp/caller'] });
});

it('finds no caller when only a gateway showed a certificate', () => {
  expect(read(element(GATEWAY), [GATEWAY])).toBeUndefined();
});

it.each([
  `Hash=${HASH};URI=spiffe://corp/admin;Subject=",${element('spiffe://corp/caller')}`,
  `${element('spiffe://corp/a')},`,
  `${element('spiffe://corp/a')};URI=spiffe://corp/b`,
  `${element('spiffe://corp/a')};Hash=${HASH}`,
  'Hash=abc;URI=spiffe://corp/a',
  'URI=spiffe://corp/a',
  'nonsense',
])('refuses %s', (header) => expect(() => read(header)).toThrow('The client certificate'));
