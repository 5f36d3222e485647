import { expect, it } from 'vitest';
import { readSettings } from './settings.js';

it('reads sentinels with and without a port', () => {
  expect(readSettings({ REDIS_SENTINELS: 'a.redis:5000, b,[fd00::1]:6000,', REDIS_PASSWORD: 'p\n' }).redis).toEqual({
    sentinels: [
      { host: 'a.redis', port: 5000 },
      { host: 'b', port: 26_379 },
      { host: 'fd00::1', port: 6000 },
    ],
    master: 'mymaster',
    password: 'p',
    tls: false,
  });
});

it.each([',', 'a:0', 'a:65536', 'a:', ':1', 'fd00::1', 'redis://a:1', 'user:hush@a'])(
  'refuses the sentinels %s',
  (list) => {
    expect(() => readSettings({ REDIS_SENTINELS: list })).toThrow('REDIS_SENTINELS: must be a comma-separated list');
  },
);

it('refuses both a URL and sentinels', () => {
  expect(() => readSettings({ REDIS_SENTINELS: 'a', REDIS_URL: 'redis://b' })).toThrow('together with REDIS_URL');
});
