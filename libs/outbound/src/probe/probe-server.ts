import type { ProbeResult } from '#manifest';
import type { Dialler } from '../dial/dialler.js';
import { probeAddress } from './probe-address.js';

/** They are tried together, so a long list would use up the sockets that other servers need. */
const MAX_FALLBACKS = 10;

export interface ProbeRequest {
  /** Whose credentials may be used. */
  orgId: string;
  endpoint: string;
  fallbacks: string[];
  /** The endpoint has this long, and then its fallbacks have as long again. */
  deadlineMs: number;
  /** If the offer still has this digest, the result leaves it out. */
  knownDigest?: string;
}

/** Never rejects: every failure is a result. */
export async function probeServer(dialler: Dialler, request: ProbeRequest): Promise<ProbeResult> {
  const { offer, ...result } = await firstUp(dialler, request);
  return offer && offer.digest !== request.knownDigest ? { ...result, offer } : result;
}

async function firstUp(dialler: Dialler, request: ProbeRequest): Promise<ProbeResult> {
  const probe = (url: string): Promise<ProbeResult> => probeAddress(dialler, request.orgId, url, request.deadlineMs);
  const primary = await probe(request.endpoint);
  if (primary.status === 'up') return primary;

  const results = await Promise.all(request.fallbacks.slice(0, MAX_FALLBACKS).map(probe));
  const index = results.findIndex(({ status }) => status === 'up');
  const fallback = results[index];
  if (!fallback) return primary;
  const detail = `The endpoint is ${primary.status}. ${primary.detail}`;
  return { reason: 'using_fallback', detail, ...fallback, fallback: request.fallbacks[index] };
}
