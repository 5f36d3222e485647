import { type Caller, capabilityIn, type Entry, type Manifest, type Observation, viewFor } from '#manifest';
import type { Transaction } from '../platform/database/database.js';
import { parseServerSubject } from '../state/change-log/change.js';
import { getRevision, manifestOf } from '../state/records/revision-records.js';

export type CapabilityLookup = (caller: Caller, capability: string) => boolean;

/**
 * Tells whether a caller can see a capability. It reads the transaction, because the catalog in memory lags behind it.
 */
export async function capabilityLookupIn(tx: Transaction, orgId: string): Promise<CapabilityLookup> {
  const domain = await tx.domain.findUnique({ where: { orgId, live: true } });
  if (!domain) return () => false;
  const manifest = manifestOf(await getRevision(tx, orgId, domain.head));
  const rows = await tx.observation.findMany({ where: { orgId }, select: { subject: true, state: true } });
  const observations = new Map(
    rows.map(({ subject, state }) => [parseServerSubject(subject).server, JSON.parse(state) as Observation]),
  );
  const byName = new Map<string, Entry[]>();
  for (const entry of manifest.entries) byName.set(entry.name, [...(byName.get(entry.name) ?? []), entry]);

  return (caller, capability) => {
    // The view holds only the named entry, so that many proposals to a large domain do not each cost a whole view.
    const named: Manifest = { ...manifest, entries: byName.get(entryNameIn(capability)) ?? [] };
    const requiresCertificate = domain.requireCertificate;
    const view = viewFor(caller, { manifest: named, hosts: [], requiresCertificate, observations });
    return view !== undefined && capabilityIn(view, capability) !== undefined;
  };
}

export function entryNameIn(capability: string): string {
  return (capability.split('/')[1] ?? '').replaceAll(/%2[5F]/g, decodeURIComponent);
}
