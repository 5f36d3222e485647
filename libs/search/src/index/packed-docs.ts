import type { DocSet } from '../doc-set.js';

/** The most bytes that one delta takes. */
const STEP_BYTES = 5;

/**
 * A list of documents as varint deltas, so most take one or two bytes rather than four. It can only be read from its
 * start, which suits a list that is never scored.
 */
export class PackedDocs {
  private bytes = new Uint8Array(STEP_BYTES);
  private used = 0;
  private last = -1;

  get isEmpty(): boolean {
    return this.used === 0;
  }

  /** A document is indexed in one go, so a duplicate can only be the last item. */
  add(doc: number): void {
    if (doc === this.last) return;
    if (this.used + STEP_BYTES > this.bytes.length) {
      const bytes = new Uint8Array(Math.ceil(this.used * 1.25) + 2 * STEP_BYTES);
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    // Zigzag encoding: document numbers are reused, so a delta can be negative.
    const step = doc - this.last;
    let rest = (step << 1) ^ (step >> 31);
    for (; rest >= 0x80; rest >>>= 7) this.bytes[this.used++] = rest | 0x80;
    this.bytes[this.used++] = rest;
    this.last = doc;
  }

  intersects(docs: DocSet): boolean {
    return this.some((doc) => docs.has(doc));
  }

  drop(gone: DocSet): void {
    if (!this.intersects(gone)) return;
    const kept = new PackedDocs();
    this.some((doc) => void (gone.has(doc) || kept.add(doc)));
    [this.bytes, this.used, this.last] = [kept.bytes, kept.used, kept.last];
  }

  private some(test: (doc: number) => boolean | undefined): boolean {
    const { bytes, used } = this;
    for (let at = 0, doc = -1, step = 0, shift = 0; at < used; at++) {
      step |= (bytes[at]! & 0x7f) << shift;
      shift += 7;
      if (bytes[at]! >= 0x80) continue;
      doc += (step >>> 1) ^ -(step & 1);
      if (test(doc)) return true;
      step = shift = 0;
    }
    return false;
  }
}
