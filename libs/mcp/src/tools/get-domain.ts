import { z } from 'zod';
import { peerOrigin } from '#client/schemas';
import { isOrgId, ORG_ID_RULE } from '#manifest';
import { DATA_NOTICE, markAsData } from '../data-marking.js';
import { type Directory, capabilitiesIn } from '../directory.js';
import { clipIfAny } from '../size.js';
import { summary, summariesWithin } from '../summary.js';
import { type Answer, moreLine, offsetCursor, prepared, READS_CATALOG } from './definition.js';

export const DOMAIN_PAGE = 20;
const BYTES_PER_ITEM = 800;
const MIN_PAGE_BYTES = 4000;
const HOSTS_SHOWN = 10;

const input = z.object({
  org_id: z.string().refine(isOrgId, `must have ${ORG_ID_RULE}`),
  kind: z.string().max(100).optional().describe('Only this kind, such as server, tool or skill'),
  limit: z.int().min(1).max(1000).default(DOMAIN_PAGE),
  cursor: offsetCursor,
});

const output = z.object({
  notice: z.string(),
  org_id: z.string(),
  description: z.string().optional(),
  contact: z.string().optional(),
  hosts: z.array(z.string()),
  revision: z.number().optional(),
  origin: peerOrigin.optional(),
  capabilities: z.array(summary),
  total: z.number(),
  next_cursor: z.string().optional(),
});

export const GET_DOMAIN = {
  title: "Get a team's domain",
  description: 'List what one team offers, a page at a time, with its contact and the status of its servers.',
  inputSchema: prepared(input),
  outputSchema: prepared(output),
  annotations: READS_CATALOG,
};

export async function getDomain(
  directory: Directory,
  { org_id, kind, limit, cursor }: z.output<typeof input>,
): Promise<Answer<z.output<typeof output>>> {
  const domain = await directory.getDomain(org_id);
  const offers = capabilitiesIn(domain).filter((offer) => !kind || offer.kind === kind);
  const start = Number(cursor ?? 0);
  const room = Math.max(limit * BYTES_PER_ITEM, MIN_PAGE_BYTES);
  const { summaries, lines } = summariesWithin(offers.slice(start, start + limit), room);
  const end = start + summaries.length;
  const next_cursor = end < offers.length ? String(end) : undefined;
  const about = {
    org_id,
    description: clipIfAny(domain.description, 1000),
    contact: clipIfAny(domain.contact, 300),
    hosts: domain.hosts.slice(0, HOSTS_SHOWN),
    revision: domain.revision,
    origin: domain.origin,
  };
  return {
    structured: { notice: DATA_NOTICE, ...about, capabilities: summaries, total: offers.length, next_cursor },
    lines: [
      `${summaries.length} of ${offers.length} shown. ${DATA_NOTICE}`,
      markAsData(org_id, about),
      ...lines,
      moreLine(next_cursor),
    ],
  };
}
