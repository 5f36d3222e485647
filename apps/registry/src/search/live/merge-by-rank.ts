import type { SearchResult } from '#client/schemas';

/** The constant of reciprocal rank fusion. */
const DAMPING = 60;

/**
 * Scores from different servers cannot be compared, so only ranks count. The index takes every other place, and the
 * servers share the rest: each one's best hit, likeliest server first, then each one's second best, and so on.
 */
export function mergeByRank(indexed: SearchResult[], answers: SearchResult[][], limit: number): SearchResult[] {
  const live = interleave(answers);
  if (live.length === 0) return indexed.slice(0, limit);
  return interleave([indexed, live])
    .slice(0, limit)
    .map((result, place) => Object.assign({}, result, { score: DAMPING / (DAMPING + place) }));
}

function interleave<T>(lists: T[][]): T[] {
  const longest = Math.max(0, ...lists.map((list) => list.length));
  return Array.from({ length: longest }, (_, rank) => lists.flatMap((list) => list.slice(rank, rank + 1))).flat();
}
