import {
  carryOver,
  type Flaw,
  JUDGEMENT_RULE,
  type OpenFlaw,
  payloadOf,
  pickFindings,
  relocate,
  type FileFlaws,
  type ScanPayload,
} from '#scan';
import type { Scanner, ScannedItem } from './scanner.js';
import type { ScanState } from './state.js';

/** Why a scan covers a file. */
export type Reason = 'new' | 'changed' | 'glossary' | 'link_target' | 'all';

export interface Review {
  payload: ScanPayload;
  changed: { file: string; reason: Reason }[];
  open: OpenFlaw[];
  /** What to keep, once the scan has succeeded. */
  state: ScanState;
}

/** Compares this scan with the last one. `added` holds an agent's findings, if one has read the changed files. */
export async function review(scanner: Scanner, files: ScannedItem[], added?: Map<string, Flaw[]>): Promise<Review> {
  const reviewed: (FileFlaws & { reason?: Reason })[] = [];
  for (const each of files) {
    const { file, before, essence, flaws } = each;
    const hasSameWords = before?.essence === essence;
    const judged = merged(
      await remainingJudgements(each),
      added?.get(file) ?? [],
      added !== undefined && !hasSameWords,
    );
    const open = carryOver(before?.open ?? [], [...flaws, ...judged], hasSameWords);
    const reason = reasonFor(each, open, scanner);
    reviewed.push({ file, open, reason, isChanged: reason !== undefined });
  }
  const { findings, deferred, open } = pickFindings(reviewed);
  const changed = reviewed.flatMap(({ file, reason }) => (reason ? { file, reason } : []));

  const { state, domain } = scanner;
  const { org_id, revision } = domain.detail;
  const filtered = files.filter((_file, index) => !reviewed[index]!.isChanged);
  const identical = filtered.filter(({ before, digest }) => before!.digest === digest).length;
  const range = {
    from_commit: state.revision?.toString() ?? null,
    to_commit: revision?.toString() ?? null,
    files_scanned: changed.length,
    filter_reasons: {
      empty_diff: identical,
      whitespace_only: filtered.length - identical,
      existence_check: state.files.length - files.filter(({ before }) => before).length,
    },
  };
  return {
    payload: payloadOf(org_id, range, findings, { deferred, open: open.flat().length }),
    changed,
    open: open.flat(),
    state: {
      ...state,
      scans: state.scans + 1,
      revision,
      glossary: scanner.glossaryDigest,
      served: [...scanner.served],
      files: files.map(({ file, version, digest, essence, examined }, index) => ({
        file,
        version,
        digest,
        essence,
        examined,
        open: open[index]!,
      })),
    },
  };
}

function reasonFor({ before, essence, isProse }: ScannedItem, open: OpenFlaw[], scanner: Scanner): Reason | undefined {
  if (!before) return 'new';
  if (before.essence !== essence) return 'changed';
  if (isProse && scanner.hasNewGlossary) return 'glossary';
  if (open.some(({ rule, scans }) => rule === 'broken-link' && scans === 1)) return 'link_target';
  return scanner.readsAll ? 'all' : undefined;
}

/** An agent's earlier findings, for as long as the file has the words that they quote. */
async function remainingJudgements(each: ScannedItem): Promise<Flaw[]> {
  const earlier = each.before?.open.filter(({ rule }) => rule === JUDGEMENT_RULE) ?? [];
  if (earlier.length === 0 || !each.isRead) return earlier;
  const text = await each.text();
  return earlier.flatMap((flaw) => relocate(flaw, text) ?? []);
}

/** An agent words a finding anew each time, so one on the same line and dimension continues the earlier one. */
function merged(earlier: Flaw[], added: Flaw[], isJudgedAnew: boolean): Flaw[] {
  const keyOf = ({ line, dimension }: Flaw): string => `${line} ${dimension}`;
  const rest = [...earlier];
  const distinct = new Map(added.map((flaw) => [`${keyOf(flaw)} ${flaw.subject}`, flaw]));
  const renewed = Array.from(distinct.values(), (flaw) => {
    const index = rest.findIndex((old) => keyOf(old) === keyOf(flaw));
    if (index === -1) return flaw;
    const { subject, context } = rest.splice(index, 1)[0]!;
    return { ...flaw, subject, context };
  });
  return isJudgedAnew ? renewed : [...rest, ...renewed];
}
