import type { DocSet } from '../doc-set.js';
import type { Closeness, Scored } from './types.js';

/** How many of the best documents each side brings to the fusion. */
export const FUSION_DEPTH = 100;

/**
 * The weight of the semantic score; the lexical score gets the rest. Scores are summed, not ranks, so that a clear lead
 * is kept.
 */
const MEANING_WEIGHT = 0.8;
/**
 * Lexical scores are divided by the best one plus this, which is about what two rare words score. Otherwise one stray
 * word in common would count as a full match whenever nothing matches better.
 */
const WORD_SCORE_DAMPING = 10;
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
  // A query that matches anything is probably meaningful, so hits half as close as the best one are shown too.
  const hasAnyMatch = lexical.length > 0 || (nearest[0]?.score ?? 0) >= FLOOR;
  const floor = hasAnyMatch ? Math.min(FLOOR, bestMeaning / 2) : FLOOR;

  const fused = new Map<number, number>();
  for (const { doc, score } of nearest) if (score >= floor) fused.set(doc, MEANING_WEIGHT * score);
  for (const { doc, score } of lexical) {
    // A document that has no vector yet is assumed to rank as well by meaning as it does by words.
    const meaning = isNamed(doc) ? 1 : Math.max(0, closeness.of(doc) ?? (bestMeaning * score) / bestWords);
    fused.set(doc, MEANING_WEIGHT * meaning + ((1 - MEANING_WEIGHT) * score) / (bestWords + WORD_SCORE_DAMPING));
  }
  return Array.from(fused, ([doc, score]) => ({ doc, score }));
}
