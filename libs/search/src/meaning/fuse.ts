import type { DocSet } from '../doc-set.js';
import type { Closeness, Scored } from './types.js';

/** How many of the best documents each side brings to the fusion. */
export const FUSION_DEPTH = 100;

/** The rest goes to the words. A sum of scores keeps how far ahead a hit is, which a sum of ranks would lose. */
const MEANING_WEIGHT = 0.8;
/**
 * Word scores count as a share of the best plus this, which is about what two rare words earn. Otherwise one stray
 * word in common would weigh as much as a full match, merely because nothing matches better.
 */
const SOLID_WORD_SCORE = 10;
/** A document this close is found even if it shares no word with the query. */
const FLOOR = 0.2;

/**
 * `lexical` is best first, and the result is in no order. `isNamed` tells whether the query is a document's very name,
 * which means that document whatever a model says.
 */
export function fuse(
  lexical: Scored[],
  closeness: Closeness,
  allowed: DocSet,
  isNamed: (doc: number) => boolean = () => false,
): Scored[] {
  const nearest = closeness.nearest(allowed, FUSION_DEPTH);
  const bestWords = lexical[0]?.score ?? 0;
  const bestMeaning = Math.max(FLOOR, nearest[0]?.score ?? 0);
  // If the query has any match at all, it is no nonsense, and what is half as close as the best is worth showing.
  const isSense = lexical.length > 0 || (nearest[0]?.score ?? 0) >= FLOOR;
  const floor = isSense ? Math.min(FLOOR, bestMeaning / 2) : FLOOR;

  const fused = new Map<number, number>();
  for (const { doc, score } of nearest) if (score >= floor) fused.set(doc, MEANING_WEIGHT * score);
  for (const { doc, score } of lexical) {
    // Until its vector comes, a document is taken to stand as well in meaning as it does in words.
    const meaning = isNamed(doc) ? 1 : Math.max(0, closeness.of(doc) ?? (bestMeaning * score) / bestWords);
    fused.set(doc, MEANING_WEIGHT * meaning + ((1 - MEANING_WEIGHT) * score) / (bestWords + SOLID_WORD_SCORE));
  }
  return Array.from(fused, ([doc, score]) => ({ doc, score }));
}
