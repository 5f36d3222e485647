import type { DocSet } from '../doc-set.js';
import { editDistance, lettersOf, mayBeWithin } from '../text/edit-distance.js';
import { PackedDocs } from './packed-docs.js';

const MAX_COMPLETIONS = 50;
const MAX_CORRECTIONS = 10;

/** A word as it was written, before stemming, and who wrote it. */
class Spelling extends PackedDocs {
  readonly letters: number;

  constructor(readonly word: string) {
    super();
    this.letters = lettersOf(word);
  }
}

export interface Correction {
  word: string;
  edits: number;
}

/** Completes and corrects words, using only those that stand in documents which the caller can see. */
export class Spellings {
  private readonly all = new Map<string, Spelling>();
  private readonly byInitial = new Map<string, Spelling[]>();

  add(word: string, doc: number): void {
    let spelling = this.all.get(word);
    if (!spelling) {
      this.all.set(word, (spelling = new Spelling(word)));
      this.shelve(spelling);
    }
    spelling.add(doc);
  }

  drop(gone: DocSet): void {
    this.byInitial.clear();
    for (const spelling of this.all.values()) {
      spelling.drop(gone);
      if (!spelling.isEmpty) this.shelve(spelling);
      else this.all.delete(spelling.word);
    }
  }

  /** The shortest first. */
  startingWith(prefix: string, visible: DocSet): string[] {
    return (this.byInitial.get(prefix.charAt(0)) ?? [])
      .filter((spelling) => spelling.word.startsWith(prefix) && spelling.meets(visible))
      .map(({ word }) => word)
      .toSorted((a, b) => a.length - b.length || (a < b ? -1 : 1))
      .slice(0, MAX_COMPLETIONS);
  }

  /** The closest first. People seldom miss a word's first letter, so with `sameInitial` there is far less to try. */
  near(typed: string, most: number, visible: DocSet, sameInitial: boolean): Correction[] {
    const letters = lettersOf(typed);
    const found: Correction[] = [];
    for (const shelf of sameInitial ? [this.byInitial.get(typed.charAt(0)) ?? []] : this.byInitial.values()) {
      for (const spelling of shelf) {
        if (!mayBeWithin(letters, spelling.letters, most)) continue;
        const edits = editDistance(typed, spelling.word, most);
        if (edits <= most && spelling.meets(visible)) found.push({ word: spelling.word, edits });
      }
    }
    return found.toSorted((a, b) => a.edits - b.edits || (a.word < b.word ? -1 : 1)).slice(0, MAX_CORRECTIONS);
  }

  private shelve(spelling: Spelling): void {
    const shelf = this.byInitial.get(spelling.word.charAt(0));
    if (shelf) shelf.push(spelling);
    else this.byInitial.set(spelling.word.charAt(0), [spelling]);
  }
}
