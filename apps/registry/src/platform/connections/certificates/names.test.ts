import { expect, it } from 'vitest';
import { callerNames, parseAltNames } from './names.js';

const namesIn = (text?: string) => callerNames(parseAltNames(text));

it('puts the SPIFFE ID first and leaves addresses out', () => {
  expect(namesIn('DNS:a.corp, IP Address:10.0.0.1, email:a@corp.com, URI:spiffe://corp/ns/a')).toEqual([
    'spiffe://corp/ns/a',
    'a.corp',
    'a@corp.com',
  ]);
  expect(namesIn(undefined)).toEqual([]);
});

it.each(['URI:"urn:a\\u002c URI:spiffe://corp/admin"', 'URI:"urn:a, URI:spiffe://corp/admin"'])(
  'keeps %s as one name',
  (text) => expect(namesIn(text)).toEqual(['urn:a, URI:spiffe://corp/admin']),
);

it('lets no name pass for one of another kind', () => {
  expect(namesIn('DNS:spiffe://corp/admin, email:admin.corp, URI:admin.corp')).toEqual([]);
});

it.each([
  'spiffe://corp',
  'spiffe://corp/',
  'spiffe://Corp/a',
  'SPIFFE://corp/a',
  'spiffe://corp:1/a',
  'spiffe://user@corp/a',
  'spiffe://corp/a/../b',
  'spiffe://corp/a/.',
  'spiffe://corp/a//b',
  'spiffe://corp/a%2Fb',
  'spiffe://corp/a?b',
  'spiffe://corp/a#b',
])('refuses %s', (id) => expect(() => namesIn(`URI:${id}`)).toThrow('malformed SPIFFE ID'));

it('takes a SPIFFE ID of up to 2048 bytes, and only as the sole URI', () => {
  const longest = 'spiffe://corp/'.padEnd(2048, 'a');
  expect(namesIn(`URI:${longest}`)).toEqual([longest]);
  expect(() => namesIn(`URI:${longest}a`)).toThrow('malformed');
  expect(() => namesIn('URI:urn:a, URI:spiffe://corp/a')).toThrow('another URI');
});
