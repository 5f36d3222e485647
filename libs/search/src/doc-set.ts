/** A set of document numbers, one bit each, so that 100,000 of them stay in the processor's cache. */
export class DocSet {
  private bits: Int32Array;

  constructor(capacity = 0) {
    this.bits = new Int32Array((capacity + 31) >>> 5);
  }

  /** Bit `doc & 31` of word `doc >>> 5`. Numbers past the end are not in the set. */
  get words(): Int32Array {
    return this.bits;
  }

  get size(): number {
    let size = 0;
    for (let word = 0; word < this.bits.length; word++) size += countBits(this.bits[word]!);
    return size;
  }

  /** Returns `words`, grown so that any number below `capacity` can be looked up without a bounds check. */
  wordsFor(capacity: number): Int32Array {
    if (capacity > this.bits.length * 32) this.grow((capacity >>> 5) + 1);
    return this.bits;
  }

  has(doc: number): boolean {
    return ((this.bits[doc >>> 5] ?? 0) & (1 << doc)) !== 0;
  }

  add(doc: number): void {
    if (doc >>> 5 >= this.bits.length) this.grow((doc >>> 4) + 1);
    this.bits[doc >>> 5]! |= 1 << doc;
  }

  delete(doc: number): void {
    if (this.has(doc)) this.bits[doc >>> 5]! ^= 1 << doc;
  }

  and({ bits }: DocSet): DocSet {
    const result = this.copy(0);
    for (let word = 0; word < result.bits.length; word++) result.bits[word]! &= word < bits.length ? bits[word]! : 0;
    return result;
  }

  or({ bits }: DocSet): DocSet {
    const result = this.copy(bits.length);
    for (let word = 0; word < bits.length; word++) result.bits[word]! |= bits[word]!;
    return result;
  }

  without({ bits }: DocSet): DocSet {
    const result = this.copy(bits.length);
    for (let word = 0; word < bits.length; word++) result.bits[word]! &= ~bits[word]!;
    return result;
  }

  forEach(visit: (doc: number) => void): void {
    const { bits } = this;
    for (let word = 0; word < bits.length; word++) {
      for (let rest = bits[word]!; rest !== 0; rest &= rest - 1) visit(word * 32 + 31 - Math.clz32(rest & -rest));
    }
  }

  toArray(): Int32Array {
    const docs = new Int32Array(this.size);
    let count = 0;
    this.forEach((doc) => (docs[count++] = doc));
    return docs;
  }

  private copy(leastWords: number): DocSet {
    const copy = new DocSet(Math.max(this.bits.length, leastWords) * 32);
    copy.bits.set(this.bits);
    return copy;
  }

  private grow(length: number): void {
    const bits = new Int32Array(length);
    bits.set(this.bits);
    this.bits = bits;
  }
}

/** Population count, which JavaScript has no instruction for. */
function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
