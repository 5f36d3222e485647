import { expect, it } from 'vitest';
import { DocSet } from '../doc-set.js';
import { fuse } from './fuse.js';
import { VectorIndex } from './vector-index.js';
import { quantise } from './vectors.js';

/** Each document as its lexical score and its cosine with the query. Returns their numbers, best first. */
function ranked(...docs: { words?: number; cosine?: number; hidden?: true; named?: true }[]) {
  const index = new VectorIndex(2);
  const allowed = new DocSet();
  for (const [doc, { cosine, hidden }] of docs.entries()) {
    if (cosine !== undefined) index.set(doc, quantise(Float32Array.of(cosine, Math.sqrt(1 - cosine ** 2))));
    if (!hidden) allowed.add(doc);
  }
  const lexical = docs.flatMap(({ words }, doc) => (words ? [{ doc, score: words }] : []));
  const fused = fuse(lexical, index.closenessTo(Float32Array.of(1, 0)), allowed, (doc) => docs[doc].named === true);
  expect(fused.filter(({ score }) => !(score > 0))).toEqual([]);
  return fused.toSorted((a, b) => b.score - a.score).map(({ doc }) => doc);
}

it('puts first what both sides like, and keeps what only one side found', () => {
  expect(ranked({ words: 9, cosine: -0.1 }, { words: 8, cosine: 0.5 }, { cosine: 0.6 })).toEqual([1, 2, 0]);
});

it('finds nothing that is far or hidden', () => {
  expect(ranked({ cosine: 0.1 }, { cosine: 0.9, hidden: true })).toEqual([]);
});

it('keeps on top a document that is asked for by name', () => {
  expect(ranked({ words: 9, cosine: 0.7 }, { words: 8, cosine: 0.3, named: true })).toEqual([1, 0]);
});

it('does not hold a missing vector against a document', () => {
  expect(ranked({ words: 9 }, { words: 7, cosine: 0.9 }, { words: 1 })).toEqual([0, 1, 2]);
});
