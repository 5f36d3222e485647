import { expect, it } from 'vitest';
import { readChoices } from './settings.js';

it.each([
  ['HTTPS_PROXY', 'socks5://ann:secret@a.test'],
  ['NO_PROXY', '10.0.0.0/33'],
])('starts without a proxy, and warns, if %s is of no use', (variable, value) => {
  const { outboundProxy, warnings } = readChoices({ HTTPS_PROXY: 'http://a.test:3128', [variable]: value });
  expect(outboundProxy).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(`^No proxy is used. ${variable}: (?!.*secret)`)]);
});

it('refuses to start with a malformed FRONTDESK_PROXY_RESOLVES', () => {
  expect(() => readChoices({ FRONTDESK_PROXY_RESOLVES: 'a.*.test' })).toThrow('FRONTDESK_PROXY_RESOLVES: must be');
});
