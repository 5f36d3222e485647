import { expect, it } from 'vitest';
import type { SearchResult } from '#client/schemas';
import { mergeByRank } from './merge-by-rank.js';

const list = (ids: string, score = 1): SearchResult[] =>
  [...ids].map((id) => ({ id, kind: 'tool', org_id: 'team', name: id, score, source: 'index' }));
const idsOf = (results: SearchResult[]) => results.map(({ id }) => id).join('');

it('gives the index every other place, and the servers the rest in turns, whatever they score', () => {
  const merged = mergeByRank(list('12345'), [list('abcdefgh', 999), list('X'), list('YZ')], 12);
  expect(idsOf(merged)).toBe('1a2X3Y4b5Zcd');
  expect(merged.every(({ score }, place) => place === 0 || score < merged[place - 1]!.score)).toBe(true);
});

it('fills the page from either side alone', () => {
  expect(mergeByRank(list('123', 7), [[]], 2)).toEqual(list('12', 7));
  expect(idsOf(mergeByRank([], [list('abc')], 2))).toBe('ab');
});
