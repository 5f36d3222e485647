import type { Entry, Guarded, Manifest } from '#manifest';

/** A manifest of nothing but visibility rules, so that `viewFor` can judge what is in no live revision any more. */
export function placeholderManifest(
  orgId: string,
  guards: (Guarded & { name?: string })[],
  visibility: Manifest['visibility'] = 'internal',
): Manifest {
  const entries = guards.map((guard): Entry => ({ name: '', ...guard, kind: 'skill' }));
  return { format: 1, org_id: orgId, hosts: [], visibility, entries };
}
