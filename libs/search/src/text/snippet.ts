import type { Capability } from '#manifest';
import { termsOf } from './analyzer.js';

const SNIPPET_LENGTH = 240;
const MAX_READ = 20_000;
/** A sentence, or else as much of one as fits. */
const SENTENCE = new RegExp(
  String.raw`\S(?:.{0,${SNIPPET_LENGTH}}?(?:[.!?](?=\s)|[。！？]|$)|.{0,${SNIPPET_LENGTH}}(?=\s)|.{0,${SNIPPET_LENGTH}})`,
  'gmu',
);

/**
 * Begins at the best sentence: in the text of its file where that matches more of the query, or else in the
 * description. Undefined if that is short enough to show whole.
 */
export function snippetFor(
  { description = '', text = '' }: Pick<Capability, 'description' | 'text'>,
  terms: ReadonlyMap<string, number>,
): string | undefined {
  const inText = bestSentence(text, terms);
  const isShort = description.length <= SNIPPET_LENGTH;
  if (isShort && inText.found === 0) return undefined;
  const inDescription = bestSentence(description, terms);
  if (inText.found > inDescription.found) return excerpt(text, inText.start);
  return isShort ? undefined : excerpt(description, inDescription.start);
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
