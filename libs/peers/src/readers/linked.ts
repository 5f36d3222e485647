import type { CompiledDomain } from '../compile-domain.js';
import { Documents, type Visit } from '../documents.js';
import type { Reading, Run } from '../run.js';

export type LinkedRun = Run<Visit[]>;

/** For a format whose documents make sense only together. `read` is called only if one of them has changed. */
export async function readLinked(
  { requests, held, url }: LinkedRun,
  read: (documents: Documents, warnings: string[]) => Promise<CompiledDomain[]>,
): Promise<Reading<Visit[]>> {
  const documents = new Documents(requests, held?.state);
  if (held && (await documents.areUnchanged())) return { ...held, state: documents.visits };
  const warnings: string[] = [];
  const compiled = await read(documents, warnings);
  return {
    domains: compiled.flatMap(({ manifest }) => (manifest.entries.length > 0 ? { manifest, url } : [])),
    state: documents.visits,
    warnings: [...warnings, ...compiled.flatMap((domain) => domain.warnings)],
  };
}
