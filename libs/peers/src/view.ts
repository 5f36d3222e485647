import { ANONYMOUS, type EntryView, type View, viewFor } from '#manifest';
import type { PeerDomain } from './model.js';

/** All of a peer's domain, with the statuses that the peer gave. For use without a registry, which would restrict it. */
export function viewOf({ manifest, states = {} }: PeerDomain): View {
  const view = viewFor(ANONYMOUS, { manifest, hosts: [] })!;
  const entries = view.entries.map((entry): EntryView => {
    if (entry.kind !== 'server' || !Object.hasOwn(states, entry.name)) return entry;
    const { status, reason, since } = states[entry.name]!;
    return { ...entry, status, status_reason: reason, status_since: since };
  });
  return { ...view, entries };
}
