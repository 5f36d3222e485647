import type { Capability } from '#manifest';
import { termsOf } from './analyzer.js';

const SNIPPET_LENGTH = 240;
const MAX_READ = 20_000;
/** A sentence, or else as much of one as fits. */
const SENTENCE = new RegExp(
  String.raw`\S(?:.{0,${SNIPPET_LENGTH}}?(?:[.!?](?=\s)|[。！？]|$)|.{0,${SNIPPET_LENGTH}}(?=\s)|.{0,${SNIPPET_LENGTH}})`,
  'gmu',
);

/** From the text of its file where that matches more of the query than the description does. */
export function snippetFor(
  { description = '', text = '' }: Capability,
  terms: ReadonlyMap<string, number>,
): string | undefined {
  const inText = bestSentence(text, terms);
  if (inText.found > bestSentence(inText.found > 0 ? description : '', terms).found) return excerpt(text, inText.start);
  return snippetOf(description, terms);
}

/** The part of a long text that begins at its best sentence. Undefined if the text is short enough to show whole. */
export function snippetOf(text: string, terms: ReadonlyMap<string, number>): string | undefined {
  return text.length > SNIPPET_LENGTH ? excerpt(text, bestSentence(text, terms).start) : undefined;
}

function bestSentence(text: string, terms: ReadonlyMap<string, number>): { start: number; found: number } {
  let best = { start: 0, found: 0 };
  for (const { 0: sentence, index } of text.slice(0, MAX_READ).matchAll(SENTENCE)) {
    const found = new Set(termsOf(sentence).filter((term) => terms.has(term))).size;
    if (found > best.found) best = { start: index, found };
  }
  return best;
}

function excerpt(text: string, start: number): string {
  const end = start + SNIPPET_LENGTH;
  const part = text.slice(start, end);
  // Ends between words where there are any, and never inside a surrogate pair.
  const whole = end >= text.length ? part : `${part.replace(/\s\S{0,30}$|[\uD800-\uDBFF]$/, '')}…`;
  return (start > 0 ? '…' : '') + whole.replaceAll(/\s+/g, ' ').trim();
}
