import { PassThrough } from 'node:stream';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { StreamQuota, STREAMS_IN_ALL } from '../rate-limits/stream-quota.js';
import { EventStream, STALL_MS } from './event-stream.js';

const EVENT = { id: 'a', type: 'domain.retired', timestamp: '', data: { org_id: 'team' } } as const;

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

it.each([
  ['keeps a reader that catches up', true],
  ['drops a reader that has stopped', false],
])('%s', async (_, reads) => {
  const response = new PassThrough({ highWaterMark: 1 });
  const stream = new EventStream(response);
  const sent = stream.send(EVENT);
  if (reads) response.resume();
  else vi.advanceTimersByTime(STALL_MS);
  await sent;
  vi.advanceTimersByTime(STALL_MS);
  expect(stream.isOpen).toBe(reads);
});

it('sends a comment as its heartbeat', () => {
  const response = new PassThrough();
  new EventStream(response).heartbeat();
  expect(String(response.read())).toBe(':\n\n');
});

it('bounds the streams of all callers together', () => {
  const quota = new StreamQuota();
  const releases = Array.from({ length: STREAMS_IN_ALL }, (_, caller) => quota.take(String(caller)));
  expect(() => quota.take('late')).toThrow('already holds');
  releases[0]();
  expect(() => quota.take('late')).not.toThrow();
});
