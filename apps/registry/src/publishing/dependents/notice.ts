import { type Caller, type Guarded, viewFor } from '#manifest';
import { placeholderManifest } from '../../state/catalog/placeholder-manifest.js';

/** Who could see an entry at one moment. */
export interface VisibilityRule extends Guarded {
  requiresCertificate: boolean;
}

/** The `data` of a `dependency.*` change. It holds no team's text: each receiver gets that from their own view. */
export interface Notice {
  /** The requiring entry, in the domain that is the change's subject. */
  entry: string;
  targetOrgId: string;
  targetReference: string;
  /** Set if only this tool of the server is deprecated. */
  tool?: string;
  /** Why the server is down. */
  reason?: string;
  /** For a removal: who could see the target before it, and who can after it if the target is only hidden. */
  exposures?: [before: VisibilityRule, after?: VisibilityRule];
}

/** Whether the target went out of this caller's view. To them, hiding it and deleting it are the same. */
export function wasRemovedFor(caller: Caller, { targetOrgId, exposures }: Notice): boolean {
  const [before, after] = exposures ?? [];
  return sees(caller, targetOrgId, before) && !sees(caller, targetOrgId, after);
}

/** False only if everyone who saw the entry before surely still does. */
export function mayNarrow(before: VisibilityRule, after: VisibilityRule): boolean {
  if (after.requiresCertificate && !before.requiresCertificate) return true;
  if (after.visibility === 'public') return false;
  return (
    before.visibility !== after.visibility || JSON.stringify(before.visible_to) !== JSON.stringify(after.visible_to)
  );
}

function sees(caller: Caller, org_id: string, exposure: VisibilityRule | undefined): boolean {
  if (!exposure) return false;
  const { requiresCertificate, ...guard } = exposure;
  const manifest = placeholderManifest(org_id, [guard]);
  return viewFor(caller, { manifest, hosts: [], requiresCertificate })?.entries.length === 1;
}
