import { LRUCache } from 'lru-cache';
import type { Documents } from '../index/documents.js';
import { FIELDS } from '../index/fields.js';
import { BITS_PER_COUNT, MAX_COUNT, type Postings } from '../index/postings.js';

/** The textbook values. */
const K1 = 1.2;
const B = 0.75;
const WEIGHTS = Float64Array.from(FIELDS, ({ weight }) => weight);

const CACHE_BYTES = 16 * 1024 * 1024;
/** Shorter lists are not cached, since computing them again is as quick. */
const SHORTEST_CACHED = 256;

interface CacheEntry {
  values: Float32Array;
  /** The sweep count when it was computed. Between sweeps a list only grows at its end, so the values stay valid. */
  sweeps: number;
}

/**
 * The part of BM25F that is the same for every query: how strongly each document holds a term, given the fields'
 * average lengths. It is most of the work, so it is kept for the common terms.
 */
export class Saturations {
  private readonly kept = new LRUCache<string, CacheEntry>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ values }) => values.byteLength,
  });

  constructor(private readonly documents: Documents) {}

  /** One value for each of the term's postings. */
  of(term: string, postings: Postings, averages: number[]): Float32Array {
    const { sweeps } = this.documents;
    const key = `${averages.join()} ${term}`;
    const kept = this.kept.get(key);
    const known = kept?.sweeps === sweeps ? kept.values : undefined;
    if (known?.length === postings.length) return known;

    const values = new Float32Array(postings.length);
    if (known) values.set(known);
    this.compute(values, known?.length ?? 0, postings, averages);
    if (values.length >= SHORTEST_CACHED) this.kept.set(key, { values, sweeps });
    return values;
  }

  private compute(values: Float32Array, from: number, { docs, counts }: Postings, averages: number[]): void {
    const slopes = Float64Array.from(averages, (average) => B / average);
    const { lengths } = this.documents;
    const fields = FIELDS.length;
    for (let at = from; at < values.length; at++) {
      let frequency = 0;
      for (let rest = counts[at]!; rest !== 0;) {
        const field = ((31 - Math.clz32(rest)) / BITS_PER_COUNT) | 0;
        const count = rest >>> (field * BITS_PER_COUNT);
        rest &= ~(MAX_COUNT << (field * BITS_PER_COUNT));
        frequency += (WEIGHTS[field]! * count) / (1 - B + slopes[field]! * lengths[docs[at]! * fields + field]!);
      }
      values[at] = (frequency * (K1 + 1)) / (frequency + K1);
    }
  }
}
