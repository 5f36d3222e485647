import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { CircuitBreaker, type Cause } from './circuit-breaker.js';

let breaker: CircuitBreaker;
const by = (caller: string, deadlineMs = 2000) => ({ server: 's', caller, deadlineMs });
const failFor = (callers: string, cause: Cause, timedOut = false) => {
  for (const caller of callers) breaker.fail(by(caller), cause, timedOut);
};
const openFor = (callers: string) => [...callers].filter((caller) => breaker.isOpen(by(caller))).join('');

beforeEach(() => {
  vi.useFakeTimers();
  breaker = new CircuitBreaker();
});
afterEach(() => vi.useRealTimers());

it.each<[string, Cause, string]>([
  ['aa', 'server', ''],
  ['aaa', 'server', 'az'],
  ['aaaaaa', 'query', 'a'],
  ['abc', 'query', 'az'],
  ['aaabbbccc', 'caller', 'a'],
])('after failures of %s with the cause %s is open for "%s"', (callers, cause, open) => {
  failFor(callers, cause);
  expect(openFor('az')).toBe(open);
});

it('counts only failures in a row', () => {
  failFor('aa', 'server');
  breaker.succeed(by('a'));
  failFor('aa', 'server');
  expect(openFor('a')).toBe('');
});

it('does not hold timeouts against a longer deadline', () => {
  failFor('aaa', 'server', true);
  expect([100, 2000, 2001].map((ms) => breaker.isOpen(by('a', ms)))).toEqual([true, true, false]);
});

it('lets one attempt through after the pause, and goes by its outcome', () => {
  failFor('aaa', 'server');
  vi.advanceTimersByTime(30_000);
  expect(openFor('az')).toBe('');
  breaker.begin(by('b'));
  expect(openFor('az')).toBe('az');
  failFor('b', 'server');
  vi.advanceTimersByTime(29_000);
  expect(openFor('az')).toBe('az');
  vi.advanceTimersByTime(1000);
  breaker.begin(by('b'));
  breaker.succeed(by('b'));
  expect(openFor('az')).toBe('');
});
