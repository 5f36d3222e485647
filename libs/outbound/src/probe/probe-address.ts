import type { ProbeResult } from '#manifest';
import type { Dialler } from '../dial/dialler.js';
import { isGrpc } from '../dial/target.js';
import { NoTokenError } from '../dial/token-source.js';
import { type DialError, type Reason, toDialError } from '../http/dial-error.js';
import type { AttemptResult } from './attempt.js';
import { offerOf } from './listing.js';
import { probeGrpc } from './probe-grpc.js';
import { probeMcp } from './probe-mcp.js';
import { isRefusal } from './read-listing.js';

const MAX_CLOSING_MS = 500;
/** Other ways in which a gateway turns away a caller that it does not know. */
const TURNED_AWAY = new Set<Reason>(['connection_closed', 'tls_error', 'html_page', 'redirect', 'http_error']);

/** Probes one address with no credential, and then with the one bound to it. One deadline covers it all. */
export async function probeAddress(dialler: Dialler, orgId: string, url: string, ms: number): Promise<ProbeResult> {
  const startedAt = performance.now();
  const closeBy = startedAt + ms;
  const deadline = closeBy - Math.min(MAX_CLOSING_MS, ms / 10);
  try {
    const probe = isGrpc(url) ? probeGrpc : probeMcp;
    const attempt = { target: await dialler.locate(url, deadline), deadline, closeBy };
    const anonymous = await probe({ ...attempt, tls: dialler.tls });
    const latencyMs = Math.round((anonymous.answeredAt ?? performance.now()) - startedAt);
    const identity = mayShowMore(anonymous) ? dialler.identityFor(orgId, url) : undefined;
    const result = resultOf(anonymous, identity && (await probe({ ...attempt, tls: identity.tls, identity })));
    return result.status === 'up' ? { ...result, latencyMs } : result;
  } catch (error) {
    return notUp(toDialError(error));
  }
}

/** Whether an attempt with the credential may see more than the anonymous one did. */
function mayShowMore({ failure, listing, answeredAt }: AttemptResult): boolean {
  if (!failure) return listing !== undefined;
  return isRefusal(failure) || (answeredAt === undefined && TURNED_AWAY.has(failure.reason));
}

function resultOf(anonymous: AttemptResult, credentialed: AttemptResult | undefined): ProbeResult {
  const { failure, listing } = credentialed ?? anonymous;
  const protocol = credentialed?.protocol ?? anonymous.protocol;
  const open = isOpen(anonymous, credentialed);
  const up: ProbeResult = { status: 'up', ...(protocol && { protocol }), ...(open !== undefined && { open }) };
  if (!failure) return anonymous.listing ? { ...up, offer: offerOf(anonymous.listing, credentialed && listing) } : up;

  const detail = credentialed ? `With the registry's credential: ${failure.message}` : failure.message;
  if (failure instanceof NoTokenError && anonymous.failure && TURNED_AWAY.has(anonymous.failure.reason))
    return { ...notUp(anonymous.failure), detail: `${anonymous.failure.message} ${failure.message}` };
  // A TLS server may just hang up on a certificate that it does not trust.
  const isStillRefused = anonymous.failure?.reason === 'credentials_needed' && TURNED_AWAY.has(failure.reason);
  if (failure.reason === 'credentials_needed' || isStillRefused) return { ...up, reason: 'credentials_needed', detail };
  if ((anonymous.answeredAt ?? credentialed?.answeredAt) === undefined) return { ...notUp(failure), detail };
  return { ...up, reason: failure.reason, detail: `The listing failed. ${detail}` };
}

/** Undefined where the probe could not tell. A health check lists nothing, and is often open on purpose. */
function isOpen({ failure, listing }: AttemptResult, credentialed: AttemptResult | undefined): boolean | undefined {
  if (!failure) return listing && true;
  return failure.reason === 'credentials_needed' || (credentialed && !credentialed.failure) ? false : undefined;
}

function notUp({ blocked, reason, message }: DialError): ProbeResult {
  return { status: blocked ? 'blocked' : 'down', reason, detail: message };
}
