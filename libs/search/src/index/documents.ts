import type { Capability } from '#manifest';
import { DocSet } from '../doc-set.js';
import { keywordsOf, stemOf, wordsOf } from '../text/analyzer.js';
import { FIELDS, textsIn } from './fields.js';
import { labelsOf } from './labels.js';
import { PhraseIndex } from './phrase-index.js';
import { DocList, Postings } from './postings.js';
import { Vocabulary } from './vocabulary.js';

/** Sweeping reads every list, so it waits until this share of the documents is gone. */
const SWEEP_SHARE = 0.2;

/** The inverted index. It holds everyone's documents, and knows nothing of who may see them. */
export class Documents {
  readonly terms = new Map<string, Postings>();
  readonly labels = new Map<string, DocList>();
  readonly vocabulary = new Vocabulary();
  readonly phraseIndex = new PhraseIndex();
  /** Each field's length in keywords, at `doc * FIELDS.length + field`. */
  lengths = new Uint16Array(0);
  /** How many sweeps have dropped removed documents from the lists. */
  sweeps = 0;
  private readonly capabilities: (Capability | undefined)[] = [];
  private readonly free: number[] = [];
  private unswept: number[] = [];

  /** One more than the highest document number. */
  get capacity(): number {
    return this.capabilities.length;
  }

  get size(): number {
    return this.capacity - this.free.length - this.unswept.length;
  }

  get(doc: number): Capability {
    const capability = this.capabilities[doc];
    if (!capability) throw new Error(`Document ${doc} is not in the index`);
    return capability;
  }

  add(capability: Capability): number {
    const doc = this.free.pop() ?? this.capacity;
    this.capabilities[doc] = capability;
    if (this.lengths.length < this.capacity * FIELDS.length) {
      const lengths = new Uint16Array(this.capacity * FIELDS.length * 2);
      lengths.set(this.lengths);
      this.lengths = lengths;
    }
    const wordLists: string[][] = [];
    for (const [field, definition] of FIELDS.entries()) {
      const length = this.addField(doc, field, textsIn(definition, capability), wordLists);
      this.lengths[doc * FIELDS.length + field] = Math.min(length, 0xffff);
    }
    this.phraseIndex.set(doc, wordLists);
    for (const label of labelsOf(capability)) entryOf(this.labels, label, DocList).add(doc);
    return doc;
  }

  /** Swaps in an equal capability, so that the revision which the old one came from can be freed. */
  replace(doc: number, equal: Capability): void {
    this.capabilities[doc] = equal;
  }

  /** The document's postings stay until the next sweep. Searches skip them, since it is in no caller's visible set. */
  remove(doc: number): void {
    this.capabilities[doc] = undefined;
    this.phraseIndex.delete(doc);
    this.unswept.push(doc);
  }

  sweepIfDue(): void {
    if (this.unswept.length <= this.size * SWEEP_SHARE) return;
    const gone = new DocSet(this.capacity);
    for (const doc of this.unswept) {
      gone.add(doc);
      this.free.push(doc);
    }
    this.unswept = [];
    this.sweeps++;
    this.vocabulary.drop(gone);
    for (const lists of [this.terms, this.labels]) {
      for (const [key, list] of lists) {
        list.drop(gone);
        if (list.length === 0) lists.delete(key);
      }
    }
    this.phraseIndex.keepOnly(this.terms);
  }

  private addField(doc: number, field: number, texts: string[], wordLists: string[][]): number {
    let length = 0;
    for (const text of texts) {
      const words = wordsOf(text);
      for (const word of keywordsOf(words)) {
        entryOf(this.terms, stemOf(word), Postings).count(doc, field);
        this.vocabulary.add(word, doc);
        length++;
      }
      for (const ideograph of words.ideographs) entryOf(this.terms, ideograph, Postings).count(doc, field);
      wordLists.push(words.parts);
      if (words.wholes) wordLists.push(words.wholes);
    }
    return length;
  }
}

function entryOf<T>(lists: Map<string, T>, key: string, List: new () => T): T {
  let list = lists.get(key);
  if (!list) lists.set(key, (list = new List()));
  return list;
}
