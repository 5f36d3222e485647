import { expect, it } from 'vitest';
import { DocSet } from '../doc-set.js';
import { SignScan } from './sign-scan.js';

let state = 11;
const sign = () => ((state = (state * 48_271) % 2_147_483_647) % 1000 < 500 ? -1 : 1);

it.each([1, 8, 13, 384, 1536])('lists exactly those with the fewest differing signs, in %i dimensions', (length) => {
  const codes = Array.from({ length: 300 }, () => Int8Array.from({ length }, sign));
  // Equal in strength, so that every dimension is compared.
  const query = Float32Array.from({ length }, sign);
  codes.push(Int8Array.from(query, (value) => -value));
  const scan = new SignScan(length);
  const among = new DocSet();
  for (const [doc, code] of codes.entries()) {
    scan.set(doc, codes[0]);
    scan.set(doc, code);
    if (doc % 7 !== 0) among.add(doc);
  }

  const docs = [...among.toArray()];
  const misses = codes.map((code) => code.filter((value, at) => value !== query[at]).length);
  for (const count of [1, 40, 1000]) {
    const limit = docs.map((doc) => misses[doc]).toSorted((a, b) => a - b)[count - 1] ?? Infinity;
    expect([...scan.shortlist(query, among, count)]).toEqual(docs.filter((doc) => misses[doc] <= limit));
  }
});
