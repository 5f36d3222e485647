import type { Capability } from '#manifest';
import { DocSet } from '../doc-set.js';
import type { Documents } from '../index/documents.js';
import type { VisibleDocs } from '../index/visible-docs.js';
import { FUSION_DEPTH, fuse } from '../meaning/fuse.js';
import type { Closeness, Scored } from '../meaning/types.js';
import type { Clause } from '../query/clause.js';
import { QueryExpansion } from '../query/expansion.js';
import { Matcher } from '../query/matcher.js';
import type { Query } from '../query/parse.js';
import type { Bm25f } from './bm25f.js';
import { TopK } from './top-k.js';

/** One query of one caller. It borrows the scorer's arrays, so it must be used up before anything is awaited. */
export class SearchRun {
  readonly expansion: QueryExpansion;
  readonly matcher: Matcher;
  /** All that the filters and exclusions let through. */
  readonly allowed: DocSet;
  /** The documents that match by their words. */
  private readonly matches: DocSet;
  /** The documents that match by meaning but not by words. */
  private related: number[] = [];
  private readonly text: string;

  constructor(
    private readonly documents: Documents,
    private readonly scorer: Bm25f,
    visibleDocs: VisibleDocs,
    { root, text }: Query,
  ) {
    this.text = text.toLowerCase();
    this.expansion = new QueryExpansion(documents, visibleDocs.docs, root);
    this.matcher = new Matcher(documents, visibleDocs.docs, this.expansion);
    this.allowed = this.matcher.matchAll(root.restrictions);
    scorer.score(this.expansion.terms, visibleDocs);

    if (text === '') this.matches = this.allowed;
    else if (root.wishes.every(isOnlyWords)) this.matches = scorer.scoredAmong(this.allowed);
    else this.matches = this.matcher.matchAny(root.wishes)?.and(this.allowed) ?? new DocSet();
  }

  get total(): number {
    return this.matches.size + this.related.length;
  }

  everyMatch(): Capability[] {
    return [...this.matches.toArray(), ...this.related].map((doc) => this.documents.get(doc));
  }

  byWords(count: number): Scored[] {
    const best = new TopK(this.documents, count);
    // A match without words, as in a plain listing, still needs a score above zero for its rank factor to lower.
    const least = this.expansion.terms.size === 0 ? 1 : 1e-6;
    best.offerAll(this.matches, this.scorer.scores, least);
    return best.ranked();
  }

  /** The same hits are fused whatever the page, and the rest follow them by words, so pages never overlap. */
  byWordsAndMeaning(count: number, closeness: Closeness): Scored[] {
    const byWords = this.byWords(Math.max(count, FUSION_DEPTH));
    const head = byWords
      .slice(0, FUSION_DEPTH)
      .map(({ doc, score }) => ({ doc, score: this.scorer.scores[doc] || score }))
      .toSorted((a, b) => b.score - a.score);
    const isNamed = (doc: number): boolean => this.documents.get(doc).name.toLowerCase() === this.text;
    const fused = fuse(head, closeness, this.allowed, isNamed);
    const best = new TopK(this.documents, fused.length);
    for (const { doc, score } of fused) best.offer(doc, score);
    const ranked = best.ranked();

    const placed = new Set(ranked.map(({ doc }) => doc));
    const rest = byWords.filter(({ doc }) => !placed.has(doc));
    this.related = [...placed].filter((doc) => !this.matches.has(doc));
    const scale = (ranked.at(-1)?.score ?? 1) / (byWords[0]?.score ?? 1);
    return [...ranked, ...rest.map(({ doc, score }) => ({ doc, score: score * scale }))].slice(0, count);
  }
}

/** Whether holding any one of its terms is enough, in which case scoring has already found the matches. */
function isOnlyWords(clause: Clause): boolean {
  if (clause.type === 'group') return clause.restrictions.length === 0 && clause.wishes.every(isOnlyWords);
  return clause.type === 'word';
}
