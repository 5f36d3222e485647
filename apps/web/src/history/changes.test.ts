import { expect, it } from 'vitest';
import { type Change, groupChanges, placeOf, remarkOf } from './changes.js';
import { compareTexts, compareValues } from './compare-values.js';

const change = (subject: string, more: Partial<Change> = {}): Change => ({
  type: 'changed',
  subject,
  breaking: false,
  summary: '',
  ...more,
});
const SIGNS = { same: ' ', removed: '-', added: '+', gap: '' };
const unified = (before: unknown, after: unknown) =>
  compareValues(before, after).map(({ type, text }) => SIGNS[type] + text.trim());

it.each([
  ['mcp:terraform/plan', 'mcp:terraform', 'plan'],
  ['doc:handbook/a/b', 'doc:handbook', 'a/b'],
  ['api:ipam@v1', 'api:ipam', '@v1'],
  ['package:@acme/vpc', 'package:@acme/vpc', ''],
])('places %s', (subject, entry, part) => {
  expect(placeOf(change(subject))).toEqual({ entry, part });
});

it('never cuts off a breaking change for a harmless one', () => {
  const changes = [change('skill:a'), change('mcp:b'), change('skill:c'), change('mcp:b/x', { breaking: true })];
  expect(groupChanges(changes, 3)).toEqual([
    ['mcp:b', [changes[3], changes[1]]],
    ['skill:a', [changes[0]]],
  ]);
});

it.each<[string, Partial<Change>, string]>([
  ['s was removed', { type: 'removed' }, ''],
  ['s was added (GET /a)', { type: 'added' }, '(GET /a)'],
  ['s: f changed from 1 to 2', { field: 'f', before: 1, after: 2 }, ''],
  ['s: f now requires x', { field: 'f', after: {} }, 'now requires x'],
  ['s: f changed', { field: 'f' }, 'changed'],
  ['s: 7 more pages were removed', { field: 'pages' }, '7 more pages were removed'],
])('keeps what "%s" adds', (summary, more, remark) => {
  expect(remarkOf(change('s', { summary, ...more }))).toBe(remark);
});

it('shows the lines that differ, with a little context', () => {
  const before = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
  expect(unified(before, [...before.slice(1), 11]).join('')).toBe(' [-1 2 3 4… 8 9 10+11 ]');
  expect(unified({ b: 1, a: 1 }, JSON.parse('{"a":1,"b":1,"__proto__":2}'))).toEqual([
    ' {',
    '+"__proto__": 2',
    ' "a": 1',
    ' "b": 1',
    ' }',
  ]);
  expect(unified(undefined, null)).toEqual(['+null']);
});

it('replaces a huge middle whole', () => {
  const numbers = Array.from({ length: 2000 }, (_, n) => n);
  expect(unified(numbers, ['a', ...numbers, 'z'])).toHaveLength(4004);
});

it('finds the words that differ', () => {
  expect(compareTexts('Plan a change.', 'Plan a big change.')).toEqual({
    start: 'Plan a ',
    old: '',
    now: 'big ',
    end: 'change.',
  });
});
