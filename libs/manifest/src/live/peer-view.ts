import type { Asset, Guarded, OtherEntry } from '../model/manifest.js';
import type { ServerStatus } from './observation.js';
import type { ServerView } from './server-view.js';

type Listed = ServerView | Asset | OtherEntry;

/** Where a copied domain came from. */
export interface Origin {
  peer: string;
  /** Its document, without query or credentials. */
  url: string;
  /** When this copy last changed. */
  changed_at: string;
  /** Since `changed_at`. Only API answers have it, so that a document's bytes do not depend on the clock. */
  age_seconds?: number;
  /** Whether the peer cannot be read now, so that this is its last good copy. */
  stale: boolean;
  stale_since?: string;
}

/** What is known of a domain that was copied from a peer, besides its manifest. */
export interface Copied {
  origin: Origin;
  /** The visibility that an admin set for the peer. It applies to the whole domain. */
  guard: Guarded;
  /** The scheme, host and port of the peer itself. */
  home: string;
  /** Each server's status as the peer reports it, by name. */
  states?: Record<string, { status: ServerStatus; reason?: string; since?: string }>;
}

export function withAge(origin: Origin | undefined, now: number): Origin | undefined {
  return origin && { ...origin, age_seconds: Math.max(0, Math.floor((now - Date.parse(origin.changed_at)) / 1000)) };
}

export function asCopy<V extends { entries: Listed[] }>(view: V, copied: Copied): V & { origin: Origin } {
  return { ...view, origin: copied.origin, entries: view.entries.map((entry) => copiedEntry(entry, copied)) };
}

/** The registry holds none of a peer's files, and sends no query to its servers. */
function copiedEntry(entry: Listed, { guard, home, states = {} }: Copied): Listed {
  if (entry.kind === 'other') return { ...entry, ...guard };
  if (entry.kind !== 'server') return { ...entry, ...guard, files: undefined, content: undefined };
  const state = Object.hasOwn(states, entry.name) ? states[entry.name] : undefined;
  const endpoints = [entry.endpoint ?? [], entry.fallback_endpoints ?? []].flat();
  return {
    ...entry,
    ...guard,
    search: undefined,
    status: state?.status ?? 'unknown',
    status_reason: state?.reason,
    status_since: state?.since,
    cross_origin: endpoints.some((endpoint) => URL.parse(endpoint)?.origin !== home) || undefined,
  };
}
