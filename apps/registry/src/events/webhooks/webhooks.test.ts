import { expect, it } from 'vitest';
import { retrySeconds } from './retries.js';
import { signedHeaders } from './signing.js';

it('signs a known vector', () => {
  const secret = `whsec_${btoa('frontdesk-example-key-0123456789')}`;
  expect(signedHeaders([secret], 'evt_1', new Date(1_700_000_000_000), '{"type":"manifest.published"}')).toEqual({
    'webhook-id': 'evt_1',
    'webhook-timestamp': '1700000000',
    'webhook-signature': 'v1,n7IPdoRIGDatdR9ytt+6gQ6+uTF26VaTXlzxB/Rz6yo=',
  });
});

it.each([
  [1, undefined, 5],
  [2, undefined, 300],
  [1, '120', 120],
  [2, '1', 300],
  [1, 'Thu, 01 Jan 1970 00:10:00 GMT', 600],
  [1, 'soon', 5],
  [1, '9'.repeat(400), 86_400],
])('after attempt %i with Retry-After %j, waits %i s or a fifth more', (attempt, retryAfter, least) => {
  const seconds = retrySeconds(attempt, retryAfter, new Date(0));
  expect(seconds).toBeGreaterThanOrEqual(least);
  expect(seconds).toBeLessThanOrEqual(least * 1.2);
});

it('gives up after the tenth attempt', () => {
  expect(retrySeconds(10, '1', new Date())).toBeUndefined();
});
