import type { Entry, Guarded, Manifest } from '#manifest';

/** A manifest of only visibility rules, so that `viewFor` can decide about what is no longer in a live revision. */
export function placeholderManifest(
  orgId: string,
  guards: (Guarded & { name?: string })[],
  visibility: Manifest['visibility'] = 'internal',
): Manifest {
  const entries = guards.map((guard): Entry => ({ name: '', ...guard, kind: 'skill' }));
  return { format: 1, org_id: orgId, hosts: [], visibility, entries };
}
