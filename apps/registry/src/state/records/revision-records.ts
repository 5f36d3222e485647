import { hash } from 'node:crypto';
import { type Change, diffManifests, type Manifest, referenceOf } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';
import type { Revision } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';

export function serialize(manifest: Manifest): Pick<Revision, 'manifest' | 'digest'> {
  const text = JSON.stringify(manifest);
  return { manifest: text, digest: `sha256:${hash('sha256', text)}` };
}

export function manifestOf(revision: Revision): Manifest {
  return JSON.parse(revision.manifest) as Manifest;
}

export async function getRevision(tx: Transaction, orgId: string, number: number): Promise<Revision> {
  const revision = await tx.revision.findUnique({ where: { orgId_number: { orgId, number } } });
  if (revision) return revision;
  const oldest = await tx.revision.findFirst({
    where: { orgId },
    orderBy: { number: 'asc' },
    select: { number: true },
  });
  const wasPruned = oldest && number >= 1 && number < oldest.number;
  const message = wasPruned
    ? `Revision ${number} of "${orgId}" is no longer kept. The oldest is ${oldest.number}.`
    : `"${orgId}" has no revision ${number}.`;
  throw new FrontdeskError('revision_not_found', message);
}

/** The diff as agents would notice it: a manifest that names no host stands for all that are granted. */
export function diffServed(before: Manifest | undefined, after: Manifest, granted: string[]): Change[] {
  const served = (manifest: Manifest): Manifest =>
    manifest.hosts.length > 0 ? manifest : { ...manifest, hosts: granted };
  return diffManifests(before && served(before), served(after));
}

export function removedReferences(before: Manifest | undefined, after: Manifest): Set<string> {
  const kept = new Set(after.entries.map(referenceOf));
  return new Set(before?.entries.map(referenceOf).filter((reference) => !kept.has(reference)));
}
