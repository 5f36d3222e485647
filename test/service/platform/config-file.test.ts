import { expect, it } from 'vitest';
import { readSettings } from '../../../apps/registry/src/platform/settings/settings.js';
import { configured } from '../../support/config.js';
import { deskForTest } from '../../support/desk.js';

it('starts with sections that have no effect, and warns of each', async () => {
  const desk = await deskForTest(
    configured({
      grants: [{ san: 'spiffe://corp/ns/appsec/*', scopes: ['catalog:read'] }],
      peers: [
        { url: 'http://127.0.0.1:1/.well-known/agent-capabilities.json', visibility: 'public' },
        'payments',
        { url: 'ftp://a' },
      ],
    }),
  );
  expect(desk.logs.join('')).toMatch(
    /peers\.1 is not followed.*peers\.2 is not followed: url: must be an http.*no san can match/s,
  );
  expect((await desk.admin('GET', '/v1/peers')).json.peers).toMatchObject([{ name: '127.0.0.1-1', declared: true }]);
});

it.each([
  ['grants:\n  - san: *.corp.internal\n', ':2:10: a value that starts with * needs quotes'],
  ['grants: []\nisuers: []\n', ':2:1: Unrecognized key: "isuers"'],
  ['grants:\n  - san: a.corp\n    scope: [admin]\n', ':3:5: grants.0: Unrecognized key: "scope"'],
])('places the fault in %j', (text, fault) => {
  expect(() => readSettings(configured(text))).toThrow(fault);
});

it('still reads an alias that has its anchor', () => {
  const text = 'grants:\n  - { san: a.corp, scopes: &read [catalog:read] }\n  - { san: b.corp, scopes: *read }\n';
  expect(readSettings(configured(text)).config.grants[1]!.scopes).toEqual(['catalog:read']);
});

it('names a REDIS_URL whose password is not escaped, and does not quote it', () => {
  const read = () => readSettings({ REDIS_URL: 'redis://:hunter/2@127.0.0.1' });
  expect(read).toThrow(/REDIS_URL: .*percent-encoded/);
  expect(read).not.toThrow('hunter');
});
