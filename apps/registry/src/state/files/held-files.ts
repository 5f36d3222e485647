import { type Blobs, type Manifest, storedFilesOf } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';
import { addFiles, without } from './file-store.js';

/** Keeps the files of a manifest that waits for approval, until `releaseFiles`. `blobs` must hold the new ones. */
export async function holdFiles(tx: Transaction, manifest: Manifest, blobs: Blobs = new Map()): Promise<void> {
  const orgId = manifest.org_id;
  const digests = storedFilesOf(manifest).map(({ digest }) => digest);
  if (digests.length === 0) return;
  const held = await tx.$queryRaw<{ digest: string }[]>`
    UPDATE files SET held = true WHERE org_id = ${orgId} AND digest = ANY(${digests}) RETURNING digest`;
  await addFiles(tx, without(digests, held), blobs, { orgId, lastRevision: 0, held: true });
}

/**
 * Deletes at once the files that no revision names, so that requests which are never approved cannot fill the table.
 */
export async function releaseFiles(tx: Transaction, orgId: string): Promise<void> {
  await tx.file.deleteMany({ where: { orgId, lastRevision: 0 } });
  await tx.file.updateMany({ where: { orgId, held: true }, data: { held: false } });
}
