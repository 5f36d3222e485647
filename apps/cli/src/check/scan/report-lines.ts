import type { ScanPayload } from '#scan';
import { count, indent } from '../../shared/terminal/layout.js';

export function reportLines({ peer_repo, scan_range, findings, summary }: ScanPayload): string[] {
  const { deferred_findings: deferred, open_findings: open } = summary;
  const earlier = open - deferred - findings.length;
  return [
    ...findings.flatMap(
      ({ file, line, column, severity, rule, confidence, convergence, description, context, suggestion }) => [
        `${file}:${line}:${column}: ${severity}: ${description} [${rule}, ${confidence}]`,
        ...indent([`| ${context}`, suggestion, ...(convergence ? ['It has survived three scans in a row.'] : [])]),
      ],
    ),
    `${peer_repo}: ${count(findings.length, 'finding')}; ${count(scan_range.files_scanned, 'file')} scanned, ${scan_range.files_filtered} left out.`,
    ...(deferred > 0
      ? [`${count(deferred, 'more is', 'more are')} over the cap of ten. Later scans report what is new.`]
      : []),
    ...(earlier > 0
      ? [
          `${count(earlier, 'earlier finding still stands', 'earlier findings still stand')}. Use --all to see those too.`,
        ]
      : []),
  ];
}
