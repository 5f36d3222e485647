import { stemOf } from '../text/analyzer.js';
import { STOP_WORDS } from '../text/stop-words.js';

/** Numbers below this take one code unit. The others take two, from ranges of their own, so no match starts halfway. */
const SHORT_CODES = 0x8000;
const TRAILS = 0x4000;
/** Between two texts, so that no phrase runs from one into the next. */
const GAP = '\0';

/** Stop words have no postings that would show whether they are still in use, so their codes are never freed. */
const STOP_STEMS: ReadonlySet<string> = new Set([...STOP_WORDS].map(stemOf));

/**
 * Finds phrases. It keeps each document's stems in order, as a string with a short code for each stem, which is far
 * smaller than a positional index.
 */
export class PhraseIndex {
  private readonly byDoc: string[] = [];
  private readonly codes = new Map<string, string>();
  private readonly freeCodes: string[] = [];

  /** `texts` has a list of words for each text of the document. */
  set(doc: number, texts: string[][]): void {
    const codes: string[] = [];
    for (const words of texts) {
      for (const word of words) codes.push(this.codeFor(stemOf(word)));
      codes.push(GAP);
    }
    this.byDoc[doc] = codes.join('');
  }

  delete(doc: number): void {
    this.byDoc[doc] = '';
  }

  /** A test of whether a document has these words in this order. */
  phraseTest(words: string[]): (doc: number) => boolean {
    const codes = words.map((word) => this.codes.get(stemOf(word)));
    if (codes.includes(undefined)) return () => false;
    const phrase = codes.join('');
    return (doc) => this.byDoc[doc]?.includes(phrase) ?? false;
  }

  /** Frees the codes of the stems that no document has any more. */
  keepOnly(terms: ReadonlyMap<string, unknown>): void {
    for (const [stem, code] of this.codes) {
      if (terms.has(stem) || STOP_STEMS.has(stem)) continue;
      this.codes.delete(stem);
      this.freeCodes.push(code);
    }
  }

  private codeFor(stem: string): string {
    let code = this.codes.get(stem);
    if (code === undefined) this.codes.set(stem, (code = this.freeCodes.pop() ?? codeOf(this.codes.size + 1)));
    return code;
  }
}

function codeOf(number: number): string {
  if (number < SHORT_CODES) return String.fromCharCode(number);
  return String.fromCharCode(SHORT_CODES + Math.floor(number / TRAILS), SHORT_CODES + TRAILS + (number % TRAILS));
}
