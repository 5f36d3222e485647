import { DocSet } from '../doc-set.js';
import type { Documents } from '../index/documents.js';
import { FIELDS } from '../index/fields.js';
import type { VisibleDocs } from '../index/visible-docs.js';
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
  score(terms: ReadonlyMap<string, number>, visibleDocs: VisibleDocs): void {
    const { capacity } = this.documents;
    if (this.scores.length >= capacity) this.scores.fill(0);
    else this.scores = new Float32Array(Math.ceil((capacity * 1.1) / 32) * 32);
    // The averages are rounded, so that cached saturations stay valid across most publishes.
    const averages = FIELDS.map((_, field) => Number(visibleDocs.averageLength(field).toPrecision(3)));
    for (const [term, weight] of terms) {
      const postings = this.documents.terms.get(term);
      const docFrequency = postings ? visibleDocs.countIn(postings) : 0;
      if (!postings || docFrequency === 0) continue;
      const idf = Math.log(1 + (visibleDocs.size - docFrequency + 0.5) / (docFrequency + 0.5));
      addScaled(this.scores, postings.docs, this.saturations.of(term, postings, averages), weight * idf);
    }
  }

  /** The given documents that have any of the query's terms. */
  scoredAmong({ words: among }: DocSet): DocSet {
    const { scores } = this;
    const scored = new DocSet(Math.min(scores.length, among.length * 32));
    const { words } = scored;
    for (let word = 0; word < words.length; word++) {
      if (among[word] === 0) continue;
      let bits = 0;
      // Unrolled by four, since the loop's overhead costs more than the comparisons.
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
