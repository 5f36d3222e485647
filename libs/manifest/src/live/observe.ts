import type { Manifest, Server } from '../model/manifest.js';
import { byName, nextAccepted } from './drift.js';
import type { Observation, OfferedTool, ProbeResult } from './observation.js';

const HEALTHY_REASONS = new Set(['credentials_needed', 'using_fallback']);

export function probedServers({ entries }: Manifest): Server[] {
  return entries.filter((entry): entry is Server => entry.kind === 'server' && entry.endpoint !== undefined);
}

/** The observation, if it is about the endpoint that the server declares now. */
export function currentFor(server: Server, observation: Observation | undefined): Observation | undefined {
  if (!observation || observation.endpoint !== server.endpoint) return undefined;
  return observation.fallback && !server.fallback_endpoints?.includes(observation.fallback) ? undefined : observation;
}

/** Whether a server that was up failed this probe, wholly or in part. Only a second failure in a row is recorded. */
export function isNewFailure(server: Server, known: Observation | undefined, result: ProbeResult): boolean {
  if (currentFor(server, known)?.status !== 'up') return false;
  const failedListing = result.status === 'up' && result.reason !== undefined && !HEALTHY_REASONS.has(result.reason);
  if (failedListing && known?.reason !== result.reason) return true;
  return result.status === 'down' || (result.fallback !== undefined && result.fallback !== known?.fallback);
}

/** Adds a probe's result to what was known. Whatever the probe could not see stays as it was. */
export function observe(server: Server, known: Observation | undefined, result: ProbeResult, now: Date): Observation {
  const same = known?.endpoint === server.endpoint ? known : undefined;
  const offer = result.offer ?? same?.offer;
  // A pinned server keeps its accepted tools when its endpoint changes, or a move would bypass the pin.
  const baseline = same || server.pin ? (known?.accepted ?? known?.offer?.tools) : undefined;
  return {
    endpoint: server.endpoint ?? '',
    status: result.status,
    reason: result.reason,
    detail: result.detail,
    since: same?.status === result.status ? same.since : now.toISOString().replace(/\.\d+Z$/, 'Z'),
    fallback: result.fallback,
    protocol: result.protocol ?? same?.protocol,
    open: result.open ?? same?.open,
    offer,
    accepted: baseline && offer ? nextAccepted(server, baseline, offer.tools) : baseline,
  };
}

/** Accepts the tools as last offered. Under a pin, undeclared tools stay held, since no one has reviewed them. */
export function acceptOffer(server: Server, known: Observation): Observation {
  const { offer, accepted } = known;
  if (!offer || !accepted) return known;
  const declared = server.pin && server.tools ? byName(server.tools) : undefined;
  const isUnread = ({ name }: OfferedTool): boolean => declared?.has(name) === false;
  const baseline = [...offer.tools.filter((tool) => !isUnread(tool)), ...accepted.filter(isUnread)];
  return { ...known, accepted: nextAccepted(server, baseline, offer.tools) };
}
