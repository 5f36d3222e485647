import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DocSet } from '../doc-set.js';
import { PackedDocs } from './packed-docs.js';

function setOf(docs: number[]) {
  const set = new DocSet();
  for (const doc of docs) set.add(doc);
  return set;
}

it('holds exactly what was added and not dropped, in any order', () => {
  const docs = fc.array(fc.oneof(fc.nat(20), fc.nat(2 ** 22)));
  fc.assert(
    fc.property(docs, docs, docs, (first, gone, later) => {
      const list = new PackedDocs();
      for (const doc of first) list.add(doc);
      list.drop(setOf(gone));
      for (const doc of later) list.add(doc);
      const held = new Set([...first.filter((doc) => !gone.includes(doc)), ...later]);
      expect(list.isEmpty).toBe(held.size === 0);
      for (const doc of [...first, ...gone, ...later]) expect(list.intersects(setOf([doc]))).toBe(held.has(doc));
    }),
  );
});
