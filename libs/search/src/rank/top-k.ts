import type { Capability } from '#manifest';
import type { DocSet } from '../doc-set.js';
import type { Documents } from '../index/documents.js';
import type { Scored } from '../meaning/types.js';

/** What is down or deprecated is still found, but below anything that matches nearly as well. */
function rankFactorOf({ status, deprecated }: Capability): number {
  return (status === 'down' ? 0.5 : 1) * (deprecated ? 0.5 : 1);
}

/**
 * Keeps the `count` best documents, by score times rank factor. Ties go by id, so every replica gives the same order.
 */
export class TopK {
  private kept: Scored[] = [];
  private lastKept?: Scored;
  /** The lowest score that can still enter. This one comparison rejects most documents. */
  private floor = 0;

  constructor(
    private readonly documents: Documents,
    private readonly count: number,
  ) {}

  offer(doc: number, score: number): void {
    if (score < this.floor) return;
    const entry = { doc, score: score * rankFactorOf(this.documents.get(doc)) };
    if (this.lastKept && this.compare(entry, this.lastKept) > 0) return;
    if (this.kept.push(entry) < this.count * 2) return;
    this.kept = this.ranked();
    this.lastKept = this.kept.at(-1);
    this.floor = this.lastKept?.score ?? 0;
  }

  /** `least` stands in for a score of zero. */
  offerAll({ words }: DocSet, scores: Float32Array, least: number): void {
    for (let word = 0; word < words.length; word++) {
      if (words[word] === 0 || (this.floor > least && !reaches(scores, word * 32, this.floor))) continue;
      for (let rest = words[word]!; rest !== 0; rest &= rest - 1) {
        const doc = word * 32 + 31 - Math.clz32(rest & -rest);
        this.offer(doc, scores[doc]! || least);
      }
    }
  }

  ranked(): Scored[] {
    return this.kept.toSorted((a, b) => this.compare(a, b)).slice(0, this.count);
  }

  private compare(a: Scored, b: Scored): number {
    return b.score - a.score || (this.documents.get(a.doc).id < this.documents.get(b.doc).id ? -1 : 1);
  }
}

/** Whether any of the 32 scores from `start` reaches `floor`. Unrolled, since nearly every block ends here. */
function reaches(scores: Float32Array, start: number, floor: number): boolean {
  for (let doc = start; doc < start + 32; doc += 4) {
    if (scores[doc]! >= floor || scores[doc + 1]! >= floor || scores[doc + 2]! >= floor || scores[doc + 3]! >= floor)
      return true;
  }
  return false;
}
