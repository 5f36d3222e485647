import { expect, it } from 'vitest';
import { readSettings } from './settings.js';

it('starts with the proxy that it can use, and warns of one that it cannot', () => {
  const { outboundProxy, warnings } = readSettings({
    HTTPS_PROXY: 'http://a.test:3128',
    HTTP_PROXY: 'socks5://a.test',
  });
  expect(outboundProxy).toMatchObject({ https: { origin: 'http://a.test:3128' }, http: undefined });
  expect(warnings).toEqual([expect.stringMatching(/^HTTP_PROXY is ignored/)]);
});

it('refuses to start with a malformed FRONTDESK_PROXY_RESOLVES', () => {
  expect(() => readSettings({ FRONTDESK_PROXY_RESOLVES: 'a.*.test' })).toThrow('FRONTDESK_PROXY_RESOLVES: must be');
});
