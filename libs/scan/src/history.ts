import { z } from 'zod';
import { digestOf } from '#manifest';
import { type Finding, type Flaw, flaw, rankOf } from './finding.js';
import { withoutWhitespace } from './text/excerpt.js';

export const MAX_FINDINGS = 10;
const CONVERGES_AT = 3;
/** How far a flaw may move and still be the same one, when its own line was edited too. */
const NEAR_LINES = 3;

export const openFlaw = flaw.extend({
  /** How many consecutive scans have found it. */
  scans: z.int().min(1),
  /** What `scans` was when it was last reported, and 0 if it never was. */
  reportedAt: z.int().min(0),
});
export type OpenFlaw = z.output<typeof openFlaw>;

export interface FileFlaws {
  file: string;
  /** Whether this scan covers it. */
  isChanged: boolean;
  open: OpenFlaw[];
}

/** A digest that is equal for texts that differ only in whitespace. */
export function digestIgnoringWhitespace(text: string): string {
  return digestOf(Buffer.from(withoutWhitespace(text)));
}

/** A file's present flaws, each with the history of the earlier one that it continues. */
export function carryOver(earlier: OpenFlaw[], present: Flaw[], hasSameWords: boolean): OpenFlaw[] {
  const keyOf = ({ rule, dimension, subject }: Flaw): string => `${rule} ${dimension} ${withoutWhitespace(subject)}`;
  const unmatched = new Map<string, OpenFlaw[]>();
  for (const old of earlier) unmatched.set(keyOf(old), [...(unmatched.get(keyOf(old)) ?? []), old]);
  const claim = (now: Flaw, isSame: (old: Flaw) => boolean): OpenFlaw | undefined => {
    const candidates = unmatched.get(keyOf(now)) ?? [];
    const index = candidates.findIndex(isSame);
    return index === -1 ? undefined : candidates.splice(index, 1)[0];
  };
  const moved = present.map((now) => claim(now, (old) => old.context === now.context));
  return present.map((now, index) => {
    const old = moved[index] ?? claim(now, ({ line }) => hasSameWords || Math.abs(line - now.line) <= NEAR_LINES);
    return { ...now, scans: (old?.scans ?? 0) + 1, reportedAt: old?.reportedAt ?? 0 };
  });
}

/**
 * Picks what this scan reports: the flaws of changed files, those that the cap has held back, and those just found for
 * the third scan in a row, which the payload calls `convergence`. `open` is each file's flaws with the picked ones
 * marked as reported.
 */
export function pickFindings(files: FileFlaws[]): { findings: Finding[]; deferred: number; open: OpenFlaw[][] } {
  const due = files
    .flatMap(({ file, isChanged, open }) =>
      open.filter((each) => isChanged || needsReporting(each)).map((each) => ({ file, each })),
    )
    .toSorted((a, b) => rankOf(a.each.severity) - rankOf(b.each.severity) || priorityOf(a.each) - priorityOf(b.each));
  const picked = due.slice(0, MAX_FINDINGS);
  const reported = new Set(picked.map(({ each }) => each));
  const findings = picked.map(({ file, each }, index): Finding => {
    const { rule, line, column, dimension, severity, confidence, description, suggestion, context } = each;
    const finding = {
      id: `f${index + 1}`,
      rule,
      file,
      line,
      column,
      dimension,
      severity,
      confidence,
      description,
      suggestion,
      context,
    };
    return each.scans >= CONVERGES_AT ? { ...finding, convergence: true } : finding;
  });
  const open = files.map((file) =>
    file.open.map((each) => (reported.has(each) ? { ...each, reportedAt: each.scans } : each)),
  );
  return { findings, deferred: due.length - picked.length, open };
}

function needsReporting({ scans, reportedAt }: OpenFlaw): boolean {
  return reportedAt === 0 || (scans >= CONVERGES_AT && reportedAt < CONVERGES_AT);
}

/** Within a severity, what was never reported goes first, so that the same ten cannot fill every scan. */
function priorityOf(each: OpenFlaw): number {
  return each.reportedAt === 0 ? 0 : needsReporting(each) ? 1 : 2;
}
