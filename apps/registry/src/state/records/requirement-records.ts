import { foreignRequirements, type Manifest, referenceOf } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';

/** Replaces what a domain is known to require of other domains. */
export async function recordRequirements(tx: Transaction, manifest: Manifest): Promise<void> {
  const orgId = manifest.org_id;
  const data = foreignRequirements(manifest).map(({ entry, target }) => ({
    orgId,
    reference: referenceOf(entry),
    targetOrgId: target.org_id,
    targetReference: target.reference,
  }));
  await tx.requirement.deleteMany({ where: { orgId } });
  if (data.length > 0) await tx.requirement.createMany({ data });
}
