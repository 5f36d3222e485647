import { DocSet } from '../doc-set.js';

export const BITS_PER_COUNT = 4;
export const MAX_COUNT = 2 ** BITS_PER_COUNT - 1;

/** The documents that have one term or label, in a typed array. */
export class DocList {
  docs = new Int32Array(1);
  length = 0;

  /** A document is indexed in one go, so a duplicate can only be the last item. */
  add(doc: number): void {
    if (this.length > 0 && this.docs[this.length - 1] === doc) return;
    if (this.length === this.docs.length) this.resize(Math.ceil(this.length * 1.25) + 3);
    this.docs[this.length++] = doc;
  }

  intersects(docs: DocSet): boolean {
    for (let at = 0; at < this.length; at++) if (docs.has(this.docs[at]!)) return true;
    return false;
  }

  toSet(into = new DocSet()): DocSet {
    for (let at = 0; at < this.length; at++) into.add(this.docs[at]!);
    return into;
  }

  drop(gone: DocSet): void {
    const before = this.length;
    this.length = 0;
    for (let at = 0; at < before; at++) if (!gone.has(this.docs[at]!)) this.move(at, this.length++);
    if (this.length * 2 < this.docs.length) this.resize(this.length);
  }

  protected move(from: number, to: number): void {
    this.docs[to] = this.docs[from]!;
  }

  protected resize(capacity: number): void {
    this.docs = resized(this.docs, capacity);
  }
}

/** A term's documents, with how often each field holds it, packed into one number. */
export class Postings extends DocList {
  counts = new Int32Array(1);

  count(doc: number, field: number): void {
    const at = this.length;
    this.add(doc);
    if (this.length > at) this.counts[at] = 0;
    const shift = field * BITS_PER_COUNT;
    // The count is capped, since BM25 has all but levelled off by then.
    if (((this.counts[this.length - 1]! >>> shift) & MAX_COUNT) < MAX_COUNT)
      this.counts[this.length - 1]! += 1 << shift;
  }

  protected override move(from: number, to: number): void {
    super.move(from, to);
    this.counts[to] = this.counts[from]!;
  }

  protected override resize(capacity: number): void {
    super.resize(capacity);
    this.counts = resized(this.counts, capacity);
  }
}

function resized(values: Int32Array, capacity: number): Int32Array<ArrayBuffer> {
  const copy = new Int32Array(capacity);
  copy.set(values.subarray(0, capacity));
  return copy;
}
