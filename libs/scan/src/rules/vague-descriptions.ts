import type { Hit } from '../finding.js';
import type { Passage } from '../passage.js';
import { excerpt } from '../text/excerpt.js';

const FILLER = new Set(
  wordsOf(`a about all an and any anything are as be by can do does etc everything for from in is it its just lot many my
    of on or other our some something that the these this to use used we what with you your
    agent api basic bot collection common default description different doc documentation example function functionality
    general generic handle help helper helpful internal main mcp misc miscellaneous new operation prompt provide
    purpose server service set simple skill stuff task team thing tool useful util utilities utility various work`),
);

/** A missing description is the publisher's choice, and often comes from the entry's file or its server. */
export function* vagueDescriptions({ text, role, name = '' }: Passage): Iterable<Hit> {
  if (role !== 'description' || text.length > 300) return;
  const own = new Set(wordsOf(name));
  if (wordsOf(text).some((word) => !FILLER.has(word) && !own.has(word))) return;
  yield {
    rule: 'vague-description',
    dimension: 'register',
    severity: 'medium',
    confidence: 0.8,
    at: 0,
    subject: text,
    description: `The description "${excerpt(text, 80)}" gives a search nothing to match but the name.`,
    suggestion: 'Say what it does and to what, in the words that a caller would search for.',
  };
}

function wordsOf(text: string): string[] {
  const spaced = text.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').toLowerCase();
  return (spaced.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map((word) => word.replace(/(?<=...)s$/, ''));
}
