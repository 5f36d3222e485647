import { DIMENSIONS, type Finding, SEVERITIES } from './finding.js';

export interface ScanRange {
  /** A revision's number, as text. Null on the first scan, and for a domain that has no revisions here. */
  from_commit: string | null;
  to_commit: string | null;
  files_scanned: number;
  filter_reasons: { empty_diff: number; whitespace_only: number; existence_check: number };
}

/** The payload of an interagent/v1 `review`. */
export type ScanPayload = {
  type: 'content-quality-scan';
  peer_repo: string;
  scan_range: ScanRange & { files_with_findings: number; files_filtered: number };
  findings: Finding[];
  summary: {
    total_findings: number;
    by_severity: Record<string, number>;
    by_dimension: Record<string, number>;
    /** Findings that were due but over the cap, so a later scan reports them. */
    deferred_findings: number;
    /** Every unfixed finding, whether this scan reports it or not. */
    open_findings: number;
  };
};

export function payloadOf(
  orgId: string,
  range: ScanRange,
  findings: Finding[],
  counts: { deferred: number; open: number },
): ScanPayload {
  const tally = (key: 'severity' | 'dimension', values: readonly string[]): Record<string, number> =>
    Object.fromEntries(values.map((value) => [value, findings.filter((finding) => finding[key] === value).length]));
  return {
    type: 'content-quality-scan',
    peer_repo: orgId,
    scan_range: {
      ...range,
      files_with_findings: new Set(findings.map(({ file }) => file)).size,
      files_filtered: Object.values(range.filter_reasons).reduce((sum, count) => sum + count),
    },
    findings,
    summary: {
      total_findings: findings.length,
      by_severity: tally('severity', SEVERITIES),
      by_dimension: tally('dimension', DIMENSIONS),
      deferred_findings: counts.deferred,
      open_findings: counts.open,
    },
  };
}
