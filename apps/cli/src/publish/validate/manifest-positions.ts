import { isPair, isScalar, parseDocument, type Scalar, visit } from 'yaml';
import { decodeText, type Position, Report } from '#manifest';
import { type Field, type Hit, withoutWhitespace } from '#scan';

interface Occurrence {
  key?: string;
  start: number;
  source: string;
}

/** Finds the texts of a compiled manifest in its file. The model has no positions, so each is found by its text. */
export class ManifestPositions {
  readonly #lines = new Report('');
  readonly #occurrences = new Map<string, Occurrence[]>();

  constructor(bytes: Uint8Array) {
    const text = decodeText(bytes).replace(/\r\n?/g, '\n');
    this.#lines.indexLines(text);
    visit(parseDocument(text, { uniqueKeys: false, schema: 'failsafe' }), {
      Scalar: (_position, { value, range }: Scalar, path) => {
        const owner = path.findLast(isPair)?.key;
        const key = isScalar(owner) ? String(owner.value) : undefined;
        const words = withoutWhitespace(String(value).trim());
        if (!this.#occurrences.has(words)) this.#occurrences.set(words, []);
        this.#occurrences.get(words)!.push({ key, start: range![0], source: text.slice(range![0], range![1]) });
      },
    });
  }

  /** Every place where the file has that text under that key. */
  of({ key, text }: Field, { at, subject }: Hit): Position[] {
    const all = this.#occurrences.get(withoutWhitespace(text.trim())) ?? [{ start: 0, source: '' }];
    const own = all.filter((occurrence) => occurrence.key === key);
    const written = text.startsWith(subject, at) ? subject : text.slice(at, at + 1);
    const earlier = text.slice(0, at).split(written).length - 1;
    return (own.length > 0 ? own : all.slice(0, 1)).map(({ start, source }) => {
      // Quotes and indentation shift offsets, so the same occurrence is looked up. An escaped one is not found.
      const parts = source.split(written, earlier + 2);
      const offset = parts.length > earlier + 1 ? parts.slice(0, -1).join(written).length : 0;
      return this.#lines.position(start + offset);
    });
  }
}
