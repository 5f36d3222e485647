import { validateHeaderValue } from 'node:http';
import { expect, it } from 'vitest';
import { prepareDocument, withHeader } from './prepared-document.js';

const prepare = (headers = {}) =>
  prepareDocument(
    { body: 'text', headers: { 'content-type': 'text/plain', ...headers } },
    { encoding: 'identity', anonymous: true, vary: 'Authorization' },
  );

const succeeds = async (action: () => unknown) =>
  Promise.resolve()
    .then(action)
    .then(
      () => true,
      () => false,
    );

it('refuses exactly the header values that Node would refuse to send', async () => {
  for (let code = 0; code <= 0x101; code++) {
    const link = `a${String.fromCharCode(code)}`;
    expect([code, await succeeds(() => prepare({ link }))]).toEqual([
      code,
      await succeeds(() => validateHeaderValue('link', link)),
    ]);
  }
});

// After any `setHeader`, Node 20's `writeHead` keeps only the last value of a repeated name.
it('exposes an added header without repeating a name', async () => {
  const { headers, notModifiedHeaders } = withHeader(await prepare(), 'Signature', 'abc');
  for (const list of [headers, notModifiedHeaders]) {
    expect(list.slice(0, 2)).toEqual(['Signature', 'abc']);
    expect(list.filter((item) => item === 'access-control-expose-headers')).toHaveLength(1);
    expect(list).toContain('Signature, ETag, Retry-After, WWW-Authenticate, Frontdesk-Catalog-Age');
  }
});
