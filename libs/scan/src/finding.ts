import { z } from 'zod';

/** Most severe first. */
export const SEVERITIES = ['high', 'medium', 'low'] as const;
export const DIMENSIONS = ['fair-witness', 'vocabulary', 'register', 'structural'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const MIN_CONFIDENCE = 0.7;

export const place = z.object({ line: z.int(), column: z.int(), context: z.string() });
export type Place = z.output<typeof place>;

/** Something wrong in one file. */
export const flaw = place.extend({
  rule: z.string(),
  /** What is wrong, whatever line it is on: a link's target, a word, a heading. */
  subject: z.string(),
  dimension: z.enum(DIMENSIONS),
  severity: z.enum(SEVERITIES),
  confidence: z.number(),
  description: z.string(),
  suggestion: z.string(),
});
export type Flaw = z.output<typeof flaw>;

/** A flaw as a rule reports it, with an offset in place of a line and a column. */
export type Hit = Omit<Flaw, keyof Place> & { at: number };

/** A flaw as it is reported. */
export type Finding = Omit<Flaw, 'subject'> & { id: string; file: string; convergence?: true };

export function isConfident({ confidence }: Pick<Flaw, 'confidence'>): boolean {
  return confidence >= MIN_CONFIDENCE;
}

export function rankOf(severity: Severity): number {
  return SEVERITIES.indexOf(severity);
}
