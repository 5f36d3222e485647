import { z } from 'zod';
import type { EntryView } from '#manifest';
import { flag, label, nextCursor, pageQuery } from './common.js';
import { peerOrigin } from './peers.js';

export const domainSummary = z.object({
  org_id: z.string(),
  description: z.string().optional(),
  contact: z.string().optional(),
  hosts: z.array(z.string()).describe('Where the domain is served'),
  granted_hosts: z.array(z.string()).optional().describe('Shown to its publishers and to admins'),
  require_certificate: z.boolean().optional().describe('Shown to its publishers and to admins'),
  require_approval: z.boolean().optional().describe('Only in the answer to setting it. See the list of approvals.'),
  revision: z.int().optional().describe('Absent until the first publish'),
  origin: peerOrigin.optional(),
});
export type DomainSummary = z.output<typeof domainSummary>;

export const domainsQuery = pageQuery.extend({
  q: z.string().max(300).optional().describe('Only domains with this text in their org id or in a host'),
  counts: flag.describe('Add `counts` and `servers_down` to each'),
});
export type DomainsQuery = z.output<typeof domainsQuery>;

export const listedDomain = domainSummary.extend({
  counts: z.record(z.string(), z.int()).optional().describe('Its entries by kind, and its tools. A zero is left out.'),
  servers_down: z.int().optional(),
});
export type ListedDomain = z.output<typeof listedDomain>;

export const domainList = z.object({ domains: z.array(listedDomain), next_cursor: nextCursor });
export type DomainList = z.output<typeof domainList>;

export const domainDetail = domainSummary.extend({
  entries: z.array(z.looseObject({ kind: z.string(), name: z.string() })),
});
export type DomainDetail = DomainSummary & { entries: EntryView[] };

export const newDomain = z
  .strictObject({ hosts: z.array(label).max(100).default([]).describe('Granted on top of any that it has') })
  .prefault({});
export type NewDomain = z.output<typeof newDomain>;

export const domainSettings = z
  .strictObject({
    require_certificate: z
      .boolean()
      .optional()
      .describe('Whether callers must show both a client certificate and a token'),
    require_approval: z.boolean().optional().describe('Whether a second person must approve each new revision'),
  })
  .refine((settings) => Object.keys(settings).length > 0, 'must hold require_certificate or require_approval');
export type DomainSettings = z.output<typeof domainSettings>;

export const retireQuery = z.strictObject({ allow_breaking: flag });
export type RetireQuery = z.output<typeof retireQuery>;
