import type { DocSet } from '../doc-set.js';
import type { Documents } from '../index/documents.js';
import type { Correction } from '../index/vocabulary.js';
import { stemOf, wordsOf } from '../text/analyzer.js';
import { FRAMING_WORDS, STOP_WORDS } from '../text/stop-words.js';
import { type Group, type PhraseClause, positiveClausesOf, type WordClause } from './clause.js';

/** Completions and corrections weigh less than the word as typed. */
const COMPLETION_WEIGHT = 0.8;
const WEIGHT_PER_EDIT = 0.5;
const FRAMING_WEIGHT = 0.25;
const ABBREVIATION_WEIGHT = 0.5;
const SHORTEST_ABBREVIATION = 4;
/** Shorter words are not corrected, since too many others are within one edit of them. */
const SHORTEST_FOR_ONE_EDIT = 5;
const SHORTEST_FOR_TWO_EDITS = 9;
/** In a sentence that is mostly understood, a short unknown word is more often a real word than a typo. */
const KNOWN_WORDS_IN_A_SENTENCE = 4;
const SHORTEST_IN_A_SENTENCE = 8;
/** Each completion or correction scans much of the vocabulary, so a query gets only this many. */
const MAX_EXPANSIONS = 16;

/** The stems that may stand for one word, with their weights. */
export type WeightedStems = Map<string, number>;

/** A clause's words, with its identifiers split and, if it has any, whole. */
export type Tokenizations = WeightedStems[][];

/**
 * Expands a query's words into weighted stems, with completions and corrections from the documents that the caller can
 * see.
 */
export class QueryExpansion {
  /** All that the query asks for, by stem. */
  readonly terms: WeightedStems = new Map();
  readonly corrections = new Map<string, string>();
  private readonly wanted = new Map<WordClause | PhraseClause, Tokenizations>();
  private readonly keepsStopWords: boolean;
  private readonly shortestTypo: number;
  private expansions = 0;

  constructor(
    private readonly documents: Documents,
    private readonly visible: DocSet,
    root: Group,
  ) {
    const clauses = positiveClausesOf(root);
    const keywords = clauses.flatMap(({ text }) => wordsOf(text).parts).filter((word) => !STOP_WORDS.has(word));
    this.keepsStopWords = keywords.length === 0;
    const isSentence = keywords.filter((word) => this.isKnown(word)).length >= KNOWN_WORDS_IN_A_SENTENCE;
    this.shortestTypo = isSentence ? SHORTEST_IN_A_SENTENCE : SHORTEST_FOR_ONE_EDIT;
    for (const clause of clauses) {
      const tokenizations = this.read(clause, true);
      this.wanted.set(clause, tokenizations);
      for (const choices of tokenizations.flat())
        for (const [stem, weight] of choices) keepHighest(this.terms, stem, weight);
    }
  }

  /** A clause's stems. Negated clauses are not corrected, since a wrong guess there would hide the right answer. */
  of(clause: WordClause | PhraseClause): Tokenizations {
    return this.wanted.get(clause) ?? this.read(clause, false);
  }

  private read(clause: WordClause | PhraseClause, mayCorrect: boolean): Tokenizations {
    const { parts, wholes } = wordsOf(clause.text);
    return (wholes ? [parts, wholes] : [parts]).map((words) =>
      words.flatMap((word, at) => {
        const isLast = at === words.length - 1;
        if (clause.type === 'word' && clause.mode === 'prefix' && isLast)
          return this.completed(word, COMPLETION_WEIGHT);
        if (STOP_WORDS.has(word) && !(this.keepsStopWords && mayCorrect)) return [];
        if (clause.type === 'phrase') return asTyped(word);
        if (clause.mode === 'fuzzy') return this.fuzzy(word, clause.edits ?? (word.length < 6 ? 1 : 2));
        if (FRAMING_WORDS.has(word)) return new Map([[stemOf(word), FRAMING_WEIGHT]]);
        return mayCorrect && words === parts ? this.corrected(word) : asTyped(word);
      }),
    );
  }

  private completed(prefix: string, weight: number): WeightedStems {
    const choices = asTyped(prefix);
    if (this.expansions++ >= MAX_EXPANSIONS) return choices;
    for (const word of this.documents.vocabulary.startingWith(prefix, this.visible)) {
      keepHighest(choices, stemOf(word), weight);
    }
    return choices;
  }

  private fuzzy(word: string, edits: number): WeightedStems {
    return withNeighbours(word, this.neighbours(word, edits, false));
  }

  /** Only a word that is found nowhere is taken for a typo, or else for a longer word cut short, as `repo` is. */
  private corrected(word: string): WeightedStems {
    if (word.length < SHORTEST_ABBREVIATION || !/^\p{L}+$/u.test(word) || this.isKnown(word)) return asTyped(word);
    const most = word.length < SHORTEST_FOR_TWO_EDITS ? 1 : 2;
    const near = word.length < this.shortestTypo ? [] : this.neighbours(word, most, true);
    if (near.length === 0) return this.completed(word, ABBREVIATION_WEIGHT);
    const nearest = near.filter(({ edits }) => edits === near[0]?.edits);
    if (nearest[0]) this.corrections.set(word, nearest[0].word);
    return withNeighbours(word, nearest);
  }

  private isKnown(word: string): boolean {
    return this.documents.terms.get(stemOf(word))?.intersects(this.visible) ?? false;
  }

  private neighbours(word: string, edits: number, sameInitial: boolean): Correction[] {
    if (this.expansions++ >= MAX_EXPANSIONS) return [];
    return this.documents.vocabulary.near(word, edits, this.visible, sameInitial);
  }
}

function asTyped(word: string): WeightedStems {
  return new Map([[stemOf(word), 1]]);
}

function withNeighbours(typed: string, neighbours: Correction[]): WeightedStems {
  const choices = asTyped(typed);
  for (const { word, edits } of neighbours) keepHighest(choices, stemOf(word), WEIGHT_PER_EDIT ** edits);
  return choices;
}

function keepHighest(choices: WeightedStems, stem: string, weight: number): void {
  choices.set(stem, Math.max(weight, choices.get(stem) ?? 0));
}
