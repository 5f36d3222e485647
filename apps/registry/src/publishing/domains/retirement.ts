import { type Caller, type Entry, isOwner, type Manifest, viewFor } from '#manifest';
import { placeholderManifest } from '../../state/catalog/placeholder-manifest.js';
import type { LoggedChange, NewChange } from '../../state/change-log/change.js';

/** A retired domain has no view, so the change keeps who could see it: its visibility rules, without its content. */
export function retirement(orgId: string, last: Manifest | undefined, requiresCertificate: boolean): NewChange {
  const guards = last?.entries.map(({ visibility, visible_to }) => ({ visibility, visible_to })) ?? [];
  const distinct = [...new Map(guards.map((guard) => [JSON.stringify(guard), guard])).values()];
  const data = { visibility: last?.visibility, guards: distinct, requiresCertificate };
  return { type: 'domain.retired', subject: orgId, data, audited: false };
}

interface Remains {
  visibility?: Manifest['visibility'];
  guards?: Pick<Entry, 'visibility' | 'visible_to'>[];
  requiresCertificate?: boolean;
}

export function sawRetiredDomain(caller: Caller, { subject: org_id, data }: LoggedChange): boolean {
  const { visibility, guards = [], requiresCertificate } = data as Remains;
  // Nothing was published, so it was in no one's view.
  if (visibility === undefined && !isOwner(caller, org_id)) return false;
  const manifest = placeholderManifest(org_id, guards, visibility);
  return viewFor(caller, { manifest, hosts: [], requiresCertificate }) !== undefined;
}
