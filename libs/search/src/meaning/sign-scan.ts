import { DocSet } from '../doc-set.js';

/** The share of a query's dimensions that are compared. The signs of its weakest ones are mostly noise. */
const STRONG_SHARE = 0.4;
/** How many dimensions `countMisses` adds up at once. */
const STEP = 8;

/**
 * The first pass of a search by meaning: one bit a dimension, which is small enough to read for every document. A
 * 32-bit word holds one dimension of 32 documents, so each operation on it works on all 32.
 */
export class SignScan {
  /** A block of 32 documents has a word for each dimension, and one that stays zero, to fill up the last step. */
  private readonly blockLength: number;
  private signs = new Int32Array(0);

  constructor(private readonly dimensions: number) {
    this.blockLength = dimensions + 1;
  }

  set(doc: number, code: Int8Array): void {
    const start = (doc >>> 5) * this.blockLength;
    if (start >= this.signs.length) this.grow(Math.ceil((doc >>> 5) * 1.5) + 1);
    const { signs } = this;
    for (let at = 0; at < code.length; at++) {
      signs[start + at] = (signs[start + at]! & ~(1 << doc)) | (Number(code[at]! > 0) << doc);
    }
  }

  /**
   * The `count` documents whose signs differ least from the query's, and all that tie with the last, so that document
   * numbers decide nothing. Every one of `among` must have been set.
   */
  shortlist(query: Float32Array, among: DocSet, count: number): Int32Array {
    let chosen = new DocSet();
    let open = among;
    let wanted = count;
    // From the highest digit down, those with a 0 have fewer misses than those with a 1.
    for (const digit of this.countMisses(query, among.words).toReversed()) {
      const closer = open.without(digit);
      const { size } = closer;
      if (size >= wanted) open = closer;
      else [chosen, open, wanted] = [chosen.or(closer), open.and(digit), wanted - size];
    }
    return chosen.or(open).toArray();
  }

  /** Each document's number of differing signs, in binary: set `n` holds the documents whose digit `n` is 1. */
  private countMisses(query: Float32Array, among: Int32Array): DocSet[] {
    const tests = this.testsOf(query);
    const digits = Array.from({ length: 32 - Math.clz32(tests.length) }, () => new DocSet(among.length * 32));
    const sum = new Int32Array(digits.length);
    for (let block = 0; block < among.length; block++) {
      if (among[block] === 0) continue;
      addMisses(this.signs, block * this.blockLength, tests, sum.fill(0));
      for (let digit = 0; digit < sum.length; digit++) digits[digit]!.words[block] = sum[digit]!;
    }
    return digits;
  }

  /** The strong dimensions. Where the query is positive, the number has its bits flipped, as `missesOf` expects. */
  private testsOf(query: Float32Array): Int32Array {
    const weakest = query.map(Math.abs).toSorted()[Math.floor(query.length * (1 - STRONG_SHARE))]!;
    const tests: number[] = [];
    for (const [dimension, value] of query.entries()) {
      if (value !== 0 && Math.abs(value) >= weakest) tests.push(value > 0 ? ~dimension : dimension);
    }
    while (tests.length === 0 || tests.length % STEP !== 0) tests.push(this.dimensions);
    return Int32Array.from(tests);
  }

  private grow(blocks: number): void {
    const signs = new Int32Array(blocks * this.blockLength);
    signs.set(this.signs);
    this.signs = signs;
  }
}

/** A carry-save adder: eight words go into the three lowest digits, and only what overflows them is carried further. */
function addMisses(signs: Int32Array, start: number, tests: Int32Array, sum: Int32Array): void {
  let ones = 0;
  let twos = 0;
  let fours = 0;
  for (let at = 0; at < tests.length;) {
    let eights = 0;
    for (let half = 0; half < 2; half++, at += STEP / 2) {
      const a = missesOf(signs, start, tests[at]!);
      const b = missesOf(signs, start, tests[at + 1]!);
      const c = missesOf(signs, start, tests[at + 2]!);
      const d = missesOf(signs, start, tests[at + 3]!);
      const first = carryOf(ones, a, b);
      const second = carryOf(ones ^ a ^ b, c, d);
      ones ^= a ^ b ^ c ^ d;
      const four = carryOf(twos, first, second);
      twos ^= first ^ second;
      eights |= fours & four;
      fours ^= four;
    }
    for (let digit = 3, carry = eights; digit < sum.length; digit++) {
      const before = sum[digit]!;
      sum[digit] = before ^ carry;
      carry &= before;
    }
  }
  sum[0] = ones;
  sum[1] = twos;
  sum[2] = fours;
}

function missesOf(signs: Int32Array, start: number, test: number): number {
  const flip = test >> 31;
  return signs[(start + (test ^ flip)) | 0]! ^ flip;
}

function carryOf(a: number, b: number, c: number): number {
  return (a & b) | ((a ^ b) & c);
}
