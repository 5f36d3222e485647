import { z } from 'zod';
import { isOrgId } from '#manifest';
import { DATA_NOTICE, markAsData } from '../data-marking.js';
import type { Directory } from '../directory.js';
import { clipIfAny } from '../size.js';
import { peerFields, peerFieldsOf } from '../summary.js';
import { type Answer, moreLine, prepared, READS_CATALOG } from './definition.js';

const input = z.object({
  limit: z.int().min(1).max(1000).default(50),
  cursor: z
    .string()
    .refine((text) => text === '' || isOrgId(text), 'must be the `next_cursor` of the page before')
    .optional()
    .describe('The `next_cursor` of the page before'),
});

const output = z.object({
  notice: z.string(),
  domains: z.array(z.object({ org_id: z.string(), description: z.string().optional(), ...peerFields.shape })),
  next_cursor: z.string().optional(),
});

export const LIST_DOMAINS = {
  title: 'List the teams',
  description: 'List the domains, one for each team, a page at a time. To meet a need, use search instead.',
  inputSchema: prepared(input),
  outputSchema: prepared(output),
  annotations: READS_CATALOG,
};

export async function listDomains(
  directory: Directory,
  { limit, cursor }: z.output<typeof input>,
): Promise<Answer<z.output<typeof output>>> {
  const { next_cursor, ...page } = await directory.listDomains({ limit, cursor: cursor || undefined });
  const domains = page.domains.map(({ org_id, description, origin }) => ({
    org_id,
    description: clipIfAny(description, 200),
    ...peerFieldsOf(origin),
  }));
  return {
    structured: { notice: DATA_NOTICE, domains, next_cursor },
    lines: [
      domains.length > 0 ? DATA_NOTICE : 'There is no domain that you can see.',
      ...domains.map((domain) => markAsData(domain.org_id, domain)),
      moreLine(next_cursor),
    ],
  };
}
