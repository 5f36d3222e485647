import { z } from 'zod';
import { capability, capabilityQuery } from '#client/schemas';
import type { Capability } from '#manifest';
import { DATA_NOTICE, markAsData, sourceOf } from '../data-marking.js';
import type { Directory } from '../directory.js';
import { nextToolFor } from '../next-tool.js';
import { type Answer, prepared, READS_CATALOG } from './definition.js';

export const GET_CAPABILITY = {
  title: 'Get one capability',
  description: 'Get one search result in full: its input schema, examples, endpoint and how to authenticate.',
  inputSchema: prepared(capabilityQuery),
  // Loose, since a newer registry may know more about a capability than the CLI that passes it on.
  outputSchema: prepared(z.looseObject({ notice: z.string(), next: z.string().optional(), ...capability.shape })),
  annotations: READS_CATALOG,
};

export async function getCapability(
  directory: Directory,
  { id }: { id: string },
): Promise<Answer<Capability & { notice: string; next?: string }>> {
  const found = await directory.getCapability(id);
  const next = nextToolFor(found);
  return {
    structured: { notice: DATA_NOTICE, ...found, next },
    lines: [DATA_NOTICE, markAsData(sourceOf(found), found), next && `For its content, give the id to ${next}.`],
  };
}
