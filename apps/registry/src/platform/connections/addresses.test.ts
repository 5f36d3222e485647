import { expect, it } from 'vitest';
import { AddressList, clientAddress } from './addresses.js';

const proxies = new AddressList(['10.0.0.0/8', 'fd00::/8', '192.0.2.1']);

it('holds ranges and single addresses, in either family', () => {
  const listed = ['10.1.2.3', '::ffff:10.1.2.3', 'fd00::1', '192.0.2.1'];
  expect([...listed, '192.0.2.2', '::1', 'unknown', ''].filter((address) => proxies.has(address))).toEqual(listed);
});

it.each([
  ['203.0.113.1', '203.0.113.1'],
  ['198.51.100.1, 203.0.113.1, 10.0.0.2', '203.0.113.1'],
  ['10.0.0.3, 203.0.113.1', '203.0.113.1'],
  ['10.0.0.3, 10.0.0.2', '10.0.0.3'],
  ['203.0.113.1:4711', '203.0.113.1'],
  ['[2001:db8::1]:4711', '2001:db8::1'],
  ['::ffff:203.0.113.1', '203.0.113.1'],
  ['198.51.100.1, unknown', '10.0.0.1'],
])('reads %s as %s', (header, client) => expect(clientAddress('10.0.0.1', header, proxies)).toBe(client));

it('believes nothing from a peer that is not listed', () => {
  expect(clientAddress('203.0.113.1', '10.0.0.1', proxies)).toBe('203.0.113.1');
});
