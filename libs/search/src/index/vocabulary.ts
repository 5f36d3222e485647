import type { DocSet } from '../doc-set.js';
import { editDistance, lettersOf, mayBeWithin } from '../text/edit-distance.js';
import { PackedDocs } from './packed-docs.js';

const MAX_COMPLETIONS = 50;
const MAX_CORRECTIONS = 10;

/** An unstemmed word, with the documents that contain it. */
class VocabularyWord extends PackedDocs {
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
export class Vocabulary {
  private readonly all = new Map<string, VocabularyWord>();
  private readonly byInitial = new Map<string, VocabularyWord[]>();

  add(word: string, doc: number): void {
    let entry = this.all.get(word);
    if (!entry) {
      this.all.set(word, (entry = new VocabularyWord(word)));
      this.addToBucket(entry);
    }
    entry.add(doc);
  }

  drop(gone: DocSet): void {
    this.byInitial.clear();
    for (const entry of this.all.values()) {
      entry.drop(gone);
      if (!entry.isEmpty) this.addToBucket(entry);
      else this.all.delete(entry.word);
    }
  }

  /** The words that start with `prefix`, shortest first. */
  startingWith(prefix: string, visible: DocSet): string[] {
    return (this.byInitial.get(prefix.charAt(0)) ?? [])
      .filter((entry) => entry.word.startsWith(prefix) && entry.intersects(visible))
      .map(({ word }) => word)
      .toSorted((a, b) => a.length - b.length || (a < b ? -1 : 1))
      .slice(0, MAX_COMPLETIONS);
  }

  /**
   * The words within `most` edits, closest first. A typo is seldom in the first letter, so `sameInitial` saves most of
   * the work.
   */
  near(typed: string, most: number, visible: DocSet, sameInitial: boolean): Correction[] {
    const letters = lettersOf(typed);
    const found: Correction[] = [];
    for (const bucket of sameInitial ? [this.byInitial.get(typed.charAt(0)) ?? []] : this.byInitial.values()) {
      for (const entry of bucket) {
        if (!mayBeWithin(letters, entry.letters, most)) continue;
        const edits = editDistance(typed, entry.word, most);
        if (edits <= most && entry.intersects(visible)) found.push({ word: entry.word, edits });
      }
    }
    return found.toSorted((a, b) => a.edits - b.edits || (a.word < b.word ? -1 : 1)).slice(0, MAX_CORRECTIONS);
  }

  private addToBucket(entry: VocabularyWord): void {
    const bucket = this.byInitial.get(entry.word.charAt(0));
    if (bucket) bucket.push(entry);
    else this.byInitial.set(entry.word.charAt(0), [entry]);
  }
}
