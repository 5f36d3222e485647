import { expect, it } from 'vitest';
import { edgesToDraw } from './selection.js';

const edge = (from: string, to: string) => ({ from, to, requirements: 1 });
const SMALL = [edge('a', 'b'), edge('b', 'c'), edge('c', 'a'), edge('x', 'y')];

it('draws all of a small graph, and around a team only what it is connected to', () => {
  expect(new Set(edgesToDraw(SMALL))).toEqual(new Set(SMALL));
  expect(edgesToDraw(SMALL, 'y')).toEqual([edge('x', 'y')]);
  expect(edgesToDraw(SMALL, 'unknown')).toEqual([]);
});

it('draws the nearest 40 teams of a large one', () => {
  const chain = Array.from({ length: 10_000 }, (_, index) => edge(`${index}`, `${index + 1}`));
  const domains = new Set(edgesToDraw(chain, '5000').flatMap(({ from, to }) => [Number(from), Number(to)]));
  expect([domains.size, Math.min(...domains), Math.max(...domains)]).toEqual([40, 4980, 5019]);
});
