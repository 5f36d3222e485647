import { findDrift, type ProbeResult, type Server } from '#manifest';

export interface LiveFinding {
  severity: 'error' | 'warning';
  /** A type of drift, or `unreachable`, `fallback_in_use`, `not_listed` or `credentials_needed`. */
  type: string;
  tool?: string;
  summary: string;
}

/** `hasCredential` says whether the user bound one to the origin that answered. */
export function findingsOf(server: Server, result: ProbeResult, hasCredential: boolean): LiveFinding[] {
  const drift = findDrift(server, result).map(({ type, tool, summary }): LiveFinding => ({
    severity: type === 'tool_undeclared' ? 'warning' : 'error',
    type,
    tool,
    summary,
  }));
  return [...reachFindings(result, hasCredential), ...drift];
}

function reachFindings(
  { status, reason, detail, fallback, offer }: ProbeResult,
  hasCredential: boolean,
): LiveFinding[] {
  const why = detail ?? `The reason is ${reason}.`;
  if (status !== 'up') return [{ severity: 'error', type: 'unreachable', summary: why }];

  const findings: LiveFinding[] = [];
  if (fallback) {
    const summary = `The endpoint does not answer, so ${fallback} was checked.`;
    findings.push({ severity: 'error', type: 'fallback_in_use', summary });
  }
  if (reason === 'credentials_needed') {
    const summary = hasCredential
      ? 'It refused the credential that was given for it.'
      : 'It wants a credential, so its tools were not checked. See --credential.';
    findings.push({ severity: hasCredential ? 'error' : 'warning', type: reason, summary });
  } else if (reason && reason !== 'using_fallback' && !offer) {
    findings.push({ severity: 'error', type: 'not_listed', summary: why });
  }
  return findings;
}
