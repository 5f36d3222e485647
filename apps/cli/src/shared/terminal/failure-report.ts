import { formatFault } from '#manifest/fault';
import type { Failure } from '../failure.js';
import { changeLines, strandedLines } from './changes.js';
import type { Output } from './output.js';

/** What to do next at a command line, which the registry's own messages cannot know. */
const HINTS = new Map([
  ['usage', 'Add --help to see the options and examples.'],
  ['file_not_found', 'Check the path. If there is no manifest yet, "frontdesk init" writes one.'],
  ['unreachable', 'Check the address (--url or FRONTDESK_URL), or start a local registry with "frontdesk serve".'],
  ['unauthenticated', 'Run "frontdesk login", pass --token, or set FRONTDESK_TOKEN for the registry at FRONTDESK_URL.'],
  ['certificate_required', 'Set FRONTDESK_CERT_FILE and FRONTDESK_KEY_FILE, and send a token too.'],
  ['invalid_token', 'Check FRONTDESK_TOKEN or --token. An admin can make a new one with "frontdesk token create".'],
  ['capability_not_found', '"frontdesk search" shows the ids of what you may see.'],
  ['offer_changed', '"frontdesk status" shows what it offers now, and the command that accepts that.'],
  ['revision_mismatch', 'See what happened with "frontdesk history" and "frontdesk diff".'],
]);

/** The flag that overrides a refusal. */
const OVERRIDES = new Map([
  ['stale_commit', '--force'],
  ['requires_stranded', '--allow-breaking'],
]);

export function reportFailure(output: Output, { report, lines, hasResult }: Failure): void {
  const [first, ...rest] = lines ?? [report.detail];
  const hint = hintFor(report);
  output.note([
    ...(report.faults ?? []).map(formatFault),
    ...changeLines(report.changes?.filter((change) => change.breaking) ?? []),
    ...strandedLines(report.stranded ?? []),
    `error: ${first}`,
    ...rest,
    ...(hint ? [hint] : []),
  ]);
  if (output.wantsJson() && !hasResult) output.json({ ok: false, ...report });
}

function hintFor({ code, detail, retry_after, request_id }: Failure['report']): string | undefined {
  const override = OVERRIDES.get(code);
  if (override && !detail.includes(override)) return `To go ahead anyway, add ${override}.`;
  if (code === 'unreachable' && detail.includes('the proxy in ')) {
    return 'Check that variable and the proxy, or add the host to NO_PROXY.';
  }
  if (code === 'unreachable' && /self.signed|unable to (?:verify|get local issuer)/.test(detail)) {
    return "If a private CA signed the server's certificate, name it in FRONTDESK_CA_FILE.";
  }
  if (code === 'unreachable' && detail.includes('certificate required')) {
    return 'The server demands a client certificate. Set FRONTDESK_CERT_FILE and FRONTDESK_KEY_FILE.';
  }
  if (retry_after !== undefined) return `Try again in ${retry_after} s.`;
  if (code === 'internal' && request_id) return `Request id: ${request_id}`;
  return HINTS.get(code);
}
