import { z } from 'zod';
import { DIMENSIONS, type Flaw, SEVERITIES } from './finding.js';
import { excerpt } from './text/excerpt.js';

export const JUDGEMENT_RULE = 'judgement';

const sentence = z.string().trim().min(1).max(500);

/** A finding that an agent adds. Other keys, such as `id` and `convergence`, are the scanner's to set. */
const judgement = z.object({
  file: z.string().min(1),
  line: z.int().min(1),
  dimension: z.enum(DIMENSIONS),
  severity: z.enum(SEVERITIES),
  confidence: z.number().min(0).max(1),
  description: sentence,
  suggestion: sentence,
  context: sentence,
});
export type Judgement = z.output<typeof judgement>;

export const judgements = z.object({ findings: z.array(judgement).max(200) });

/** Undefined if the text does not have the words that it quotes. */
export function flawOfJudgement(
  { file: _file, context, description, suggestion, ...rest }: Judgement,
  text: string,
): Flaw | undefined {
  const subject = excerpt(context, 500);
  const wording = { description: excerpt(description, 500), suggestion: excerpt(suggestion, 500) };
  return relocate({ ...rest, ...wording, rule: JUDGEMENT_RULE, column: 1, subject: context, context: subject }, text);
}

/** Moves a judged flaw to where its quotation now is, nearest to where it was. Undefined if that is gone. */
export function relocate(flaw: Flaw, text: string): Flaw | undefined {
  const quotation = lettersOf(flaw.subject);
  const words = lettersOf(text);
  let [start, found] = [0, words.indexOf(quotation)];
  let nearest: Flaw | undefined;
  for (const [index, row] of text.split('\n').entries()) {
    if (found === -1) break;
    start += lettersOf(row).length;
    if (found >= start) continue;
    const line = index + 1;
    if (!nearest || Math.abs(line - flaw.line) < Math.abs(nearest.line - flaw.line))
      nearest = { ...flaw, line, column: Math.max(0, row.indexOf(flaw.subject)) + 1 };
    found = words.indexOf(quotation, start);
  }
  return nearest;
}

/**
 * Normalises a text for comparison, since an agent that retypes a quotation may lose a no-break space or a combining
 * accent.
 */
function lettersOf(text: string): string {
  return text.normalize('NFD').replace(/\p{White_Space}+/gu, '');
}
