import { expect, it } from 'vitest';
import { DocSet } from '../doc-set.js';
import { baselineOf } from './baseline.js';
import { VectorIndex } from './vector-index.js';
import { blend, dot, quantise, unit } from './vectors.js';

let state = 7;
const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647 - 0.5;
const direction = (dimensions: number) => unit(Float32Array.from({ length: dimensions }, () => random() + random()));

function setOf(docs: Iterable<number>) {
  const set = new DocSet();
  for (const doc of docs) set.add(doc);
  return set;
}

function indexOf(vectors: Float32Array[], baseline = 0) {
  const index = new VectorIndex(vectors[0].length, baseline);
  for (const [doc, vector] of vectors.entries()) index.set(doc, quantise(vector));
  return index;
}

it.each([100, 384])('finds nearly what an exact scan finds, in %i dimensions', (dimensions) => {
  const topics = Array.from({ length: 60 }, () => direction(dimensions));
  const about = (topic: number) => blend([topics[topic % topics.length], direction(dimensions)], [1, 1]);
  const vectors = Array.from({ length: 3000 }, (_, doc) => about(doc));
  const index = indexOf(vectors);

  const found = topics.slice(0, 20).flatMap((_, topic) => {
    const query = about(topic);
    const exact = vectors
      .map((vector, doc) => ({ doc, score: dot(vector, query) }))
      .toSorted((a, b) => b.score - a.score);
    const nearest = index.closenessTo(query).nearest(setOf(vectors.keys()), 10);
    expect(nearest[0].score).toBeCloseTo(exact[0].score, 2);
    return exact.slice(0, 10).filter(({ doc }) => nearest.some((hit) => hit.doc === doc));
  });
  expect(found.length).toBeGreaterThanOrEqual(190);
});

it('answers the same whatever else is indexed, and however documents are numbered', () => {
  const visible = Array.from({ length: 500 }, () => direction(32));
  const query = direction(32);
  const hidden = Array.from({ length: 700 }, () => blend([query, direction(32)], [3, 1]));
  const alone = indexOf(visible).closenessTo(query).nearest(setOf(visible.keys()), 3);

  const renumbered = (doc: number) => 1199 - doc;
  const among = indexOf([...hidden, ...visible.toReversed()]).closenessTo(query);
  expect(among.nearest(setOf([...visible.keys()].map(renumbered)), 3)).toEqual(
    alone.map(({ doc, score }) => ({ doc: renumbered(doc), score })),
  );
});

it('keeps all that tie with the last, and forgets a deleted document', () => {
  const vector = direction(8);
  const index = indexOf(Array.from({ length: 40 }, () => vector));
  index.delete(5);
  const closeness = index.closenessTo(vector);

  expect(closeness.nearest(setOf(Array(50).keys()), 2)).toHaveLength(39);
  expect(closeness.of(5)).toBeUndefined();
});

it('scores unrelated texts near 0 for a model that gives every pair a high cosine', () => {
  const common = direction(384);
  const text = () => blend([common, direction(384)], [1.7, 1]);
  const [query, unrelated] = [text(), text()];
  const closeness = indexOf([query, unrelated], baselineOf([text(), text(), text(), text()])).closenessTo(query);

  expect(dot(query, unrelated)).toBeGreaterThan(0.7);
  expect(closeness.of(0)).toBeCloseTo(1, 2);
  expect(Math.abs(closeness.of(1)!)).toBeLessThan(0.15);
});
