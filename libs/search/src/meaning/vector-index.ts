import { DocSet } from '../doc-set.js';
import { SignScan } from './sign-scan.js';
import type { Closeness, Scored } from './types.js';
import { unit } from './vectors.js';

/** Vectors are kept in pages, so that growing never copies them. */
const PAGE_DOCS = 1024;
/** How many documents are scored exactly for each one that is asked for. */
const SHORTLIST_FACTOR = 6;

/** The documents' quantised vectors. A scan of their signs makes a shortlist, which is then scored exactly. */
export class VectorIndex {
  private readonly present = new DocSet();
  private readonly pages: { codes: Int8Array; lengths: Float32Array }[] = [];
  private readonly scan: SignScan;

  /** A cosine of `baseline` counts as a closeness of 0. */
  constructor(
    private readonly dimensions: number,
    private readonly baseline = 0,
  ) {
    this.scan = new SignScan(dimensions);
  }

  set(doc: number, code: Int8Array): void {
    const page = (this.pages[Math.floor(doc / PAGE_DOCS)] ??= {
      codes: new Int8Array(PAGE_DOCS * this.dimensions),
      lengths: new Float32Array(PAGE_DOCS),
    });
    let squares = 0;
    for (let index = 0; index < code.length; index++) squares += code[index]! * code[index]!;
    page.codes.set(code, (doc % PAGE_DOCS) * this.dimensions);
    page.lengths[doc % PAGE_DOCS] = Math.sqrt(squares) || 1;
    this.scan.set(doc, code);
    this.present.add(doc);
  }

  /** A view of the stored vector, valid only until the document's number is reused. */
  get(doc: number): Int8Array | undefined {
    if (!this.present.has(doc)) return undefined;
    const start = (doc % PAGE_DOCS) * this.dimensions;
    return this.pages[Math.floor(doc / PAGE_DOCS)]!.codes.subarray(start, start + this.dimensions);
  }

  delete(doc: number): void {
    this.present.delete(doc);
  }

  closenessTo(vector: Float32Array): Closeness {
    const query = unit(vector);
    return {
      of: (doc) => (this.present.has(doc) ? this.closeness(query, doc) : undefined),
      nearest: (allowed, count) => this.nearest(query, allowed, count),
      covers: (docs) => docs.without(this.present).size === 0,
    };
  }

  private nearest(query: Float32Array, allowed: DocSet, count: number): Scored[] {
    const shortlist = this.scan.shortlist(query, allowed.and(this.present), count * SHORTLIST_FACTOR);
    const scored = Array.from(shortlist, (doc) => ({ doc, score: this.closeness(query, doc) }));
    const last =
      Float64Array.from(scored, ({ score }) => score)
        .toSorted()
        .at(-count) ?? -Infinity;
    return scored.filter(({ score }) => score >= last).toSorted((a, b) => b.score - a.score);
  }

  private closeness(query: Float32Array, doc: number): number {
    const { codes, lengths } = this.pages[Math.floor(doc / PAGE_DOCS)]!;
    const { dimensions, baseline } = this;
    const start = (doc % PAGE_DOCS) * dimensions;
    let sum = 0;
    for (let index = 0; index < dimensions; index++) sum += query[index]! * codes[start + index]!;
    return (sum / lengths[doc % PAGE_DOCS]! - baseline) / (1 - baseline);
  }
}
