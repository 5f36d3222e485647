import type { CompiledDomain } from '../compile-domain.js';
import { Documents, type DocumentRecord } from '../documents.js';
import type { ReadResult, Run } from '../run.js';

export type LinkedRun = Run<DocumentRecord[]>;

/** For a format whose documents make sense only together. `read` is called only if one of them has changed. */
export async function readLinked(
  { requests, cached, url }: LinkedRun,
  read: (documents: Documents, warnings: string[]) => Promise<CompiledDomain[]>,
): Promise<ReadResult<DocumentRecord[]>> {
  const documents = new Documents(requests, cached?.state);
  if (cached && (await documents.areUnchanged())) return { ...cached, state: documents.records };
  const warnings: string[] = [];
  const compiled = await read(documents, warnings);
  return {
    domains: compiled.flatMap(({ manifest }) => (manifest.entries.length > 0 ? { manifest, url } : [])),
    state: documents.records,
    warnings: [...warnings, ...compiled.flatMap((domain) => domain.warnings)],
  };
}
