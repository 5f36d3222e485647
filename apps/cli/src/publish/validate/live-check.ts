import { type Manifest, probedServers, type ProbeResult, type Server } from '#manifest';
import type { Dialler } from '#outbound';
import { count, indent } from '../../shared/terminal/layout.js';
import type { ReportProgress } from '../../shared/terminal/progress.js';
import { driftText } from '../../shared/terminal/status-lines.js';
import { findingsOf, type LiveFinding } from './live-findings.js';

export interface LiveReport {
  server: string;
  endpoint: string;
  status: ProbeResult['status'];
  status_reason?: string;
  /** Absent if its tools could not be listed. */
  tool_count?: number;
  findings: LiveFinding[];
}

const PROBED_AT_ONCE = 8;

/** Probes each server that has an endpoint. The reports are in the manifest's order. */
export async function checkLive(
  manifest: Manifest,
  dialler: Dialler,
  deadlineMs: number,
  report?: ReportProgress,
): Promise<LiveReport[]> {
  // Loaded late, since the MCP client would slow every other command down.
  const { probeServer } = await import('#outbound');
  const servers = probedServers(manifest);
  const waiting = servers.entries();
  let done = 0;
  const reports: LiveReport[] = [];
  const worker = async (): Promise<void> => {
    for (const [index, server] of waiting) {
      const result = await probeServer(dialler, {
        orgId: manifest.org_id,
        endpoint: server.endpoint!,
        fallbacks: server.fallback_endpoints ?? [],
        deadlineMs,
      });
      const identity = dialler.bindingFor(manifest.org_id, result.fallback ?? server.endpoint!);
      reports[index] = toReport(server, result, identity !== undefined);
      report?.(`${++done} of ${servers.length} done`);
    }
  };
  await Promise.all(Array.from({ length: PROBED_AT_ONCE }, worker));
  return reports;
}

function toReport(server: Server, result: ProbeResult, hasCredential: boolean): LiveReport {
  return {
    server: server.name,
    endpoint: server.endpoint!,
    status: result.status,
    status_reason: result.reason,
    tool_count: result.offer?.tools.length,
    findings: findingsOf(server, result, hasCredential),
  };
}

export function liveLines(reports: LiveReport[]): string[] {
  if (reports.length === 0) return ['It has no server with an endpoint to probe.'];
  return reports.flatMap(({ server, status, status_reason, tool_count, findings }) => {
    const reason = status_reason ? ` (${status_reason})` : '';
    const tools = tool_count === undefined ? '' : `, with ${count(tool_count, 'tool')}`;
    return [
      `${server} is ${status}${reason}${tools}.`,
      ...indent(findings.map((finding) => `${finding.severity}: ${driftText(finding)}`)),
    ];
  });
}
