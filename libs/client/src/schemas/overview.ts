import { z } from 'zod';
import { nextCursor, rowPageQuery, timestamp } from './common.js';
import { capability } from './search.js';
import { drift, serverStatus } from './status.js';

/** The most urgent first. */
export const FINDING_TYPES = ['down', 'blocked', 'drifting', 'deprecated'] as const;
const findingType = z.enum(FINDING_TYPES);
export type FindingType = z.output<typeof findingType>;

export const overviewQuery = rowPageQuery.extend({
  type: findingType.optional().describe('Lists only these findings. The counts stay those of all.'),
});
export type OverviewQuery = z.output<typeof overviewQuery>;

export const finding = z.object({
  type: findingType,
  id: z.string().describe('As in a search result'),
  kind: z.string(),
  org_id: z.string(),
  server: z.string().optional().describe("A tool's"),
  name: z.string(),
  status_reason: z.string().optional(),
  status_since: timestamp.optional(),
  drift: z.array(drift).optional(),
  deprecated: capability.shape.deprecated,
});
export type Finding = z.output<typeof finding>;

export const overview = z.object({
  domains: z.int().describe('How many have published something that the caller can see'),
  servers: z.record(serverStatus.shape.status, z.int()),
  totals: z.record(findingType, z.int()),
  findings: z.array(finding).describe('By type, the most urgent first, and then by domain'),
  next_cursor: nextCursor,
});
export type Overview = z.output<typeof overview>;
