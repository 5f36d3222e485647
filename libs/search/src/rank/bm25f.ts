import { DocSet } from '../doc-set.js';
import type { Documents } from '../index/documents.js';
import { FIELDS } from '../index/fields.js';
import type { Sight } from '../index/visible-docs.js';
import { Saturations } from './saturations.js';

/** Scores one query at a time, into an array that it keeps between queries. */
export class Bm25f {
  /** By document. Hidden ones get a score too, since that is quicker than testing each, so read only visible ones. */
  scores = new Float32Array(0);
  private readonly saturations: Saturations;

  constructor(private readonly documents: Documents) {
    this.saturations = new Saturations(documents);
  }

  /** `terms` gives each stem's weight in the query. */
  score(terms: ReadonlyMap<string, number>, sight: Sight): void {
    const { capacity } = this.documents;
    if (this.scores.length >= capacity) this.scores.fill(0);
    else this.scores = new Float32Array(Math.ceil((capacity * 1.1) / 32) * 32);
    // Rounded, so that the saturations outlast most publishes.
    const averages = FIELDS.map((_, field) => Number(sight.averageLength(field).toPrecision(3)));
    for (const [term, weight] of terms) {
      const postings = this.documents.terms.get(term);
      const holders = postings ? sight.countIn(postings) : 0;
      if (!postings || holders === 0) continue;
      const rarity = Math.log(1 + (sight.size - holders + 0.5) / (holders + 0.5));
      addScaled(this.scores, postings.docs, this.saturations.of(term, postings, averages), weight * rarity);
    }
  }

  /** Those that hold any of the terms. */
  scoredAmong({ words: among }: DocSet): DocSet {
    const { scores } = this;
    const scored = new DocSet(Math.min(scores.length, among.length * 32));
    const { words } = scored;
    for (let word = 0; word < words.length; word++) {
      if (among[word] === 0) continue;
      let bits = 0;
      // Four at a time, since the loop's own steps cost more than the tests.
      for (let doc = word * 32, end = doc + 32; doc < end; doc += 4) {
        const low = +(scores[doc]! > 0) | (+(scores[doc + 1]! > 0) << 1);
        const high = +(scores[doc + 2]! > 0) | (+(scores[doc + 3]! > 0) << 1);
        bits |= (low | (high << 2)) << doc;
      }
      words[word] = bits & among[word]!;
    }
    return scored;
  }
}

function addScaled(scores: Float32Array, docs: Int32Array, values: Float32Array, factor: number): void {
  for (let at = 0; at < values.length; at++) scores[docs[at]!]! += factor * values[at]!;
}
