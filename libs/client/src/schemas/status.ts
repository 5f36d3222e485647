import { z } from 'zod';
import { label, nextCursor, timestamp } from './common.js';
import { crossOrigin, peerOrigin } from './peers.js';

export const drift = z.object({
  type: z.string().describe('Such as `tool_missing` or `input_incompatible`'),
  tool: z.string().optional(),
  summary: z.string(),
});

export const serverStatus = z.object({
  org_id: z.string(),
  server: z.string(),
  endpoint: z.string().optional().describe('Where to call it now'),
  primary_endpoint: z.string().optional().describe('Present while a fallback stands in'),
  status: z.enum(['unknown', 'up', 'down', 'blocked']),
  status_reason: z.string().optional(),
  status_since: timestamp.optional(),
  status_detail: z.string().optional().describe('Shown to its publishers and to admins'),
  protocol_version: z.string().optional(),
  origin: peerOrigin.optional(),
  cross_origin: crossOrigin,
  tool_count: z.int(),
  drift: z.array(drift),
  unaccepted: z
    .object({
      digest: z.string(),
      tools: z.array(z.looseObject({ name: z.string(), description: z.string().optional() })),
    })
    .optional()
    .describe('The changed tools as they are offered now. Shown to its publishers and to admins.'),
});
export type ServerStatus = z.output<typeof serverStatus>;

export const statusList = z.object({ servers: z.array(serverStatus), next_cursor: nextCursor });
export type StatusList = z.output<typeof statusList>;

export const refreshQuery = z.strictObject({
  server: z.string().min(1).max(256).optional().describe('All, if absent'),
});
export type RefreshQuery = z.output<typeof refreshQuery>;

export const acceptance = z
  .strictObject({
    digest: label.optional().describe('From `unaccepted`: refuses if the server has changed again since'),
  })
  .prefault({});
export type Acceptance = z.output<typeof acceptance>;

export const uptime = z.object({
  hours: z
    .array(
      z.object({
        hour: timestamp,
        probes: z.int(),
        up: z.int().describe('How many of the probes it answered'),
        mean_latency_ms: z.int().optional(),
        max_latency_ms: z.int().optional(),
      }),
    )
    .describe('The last seven days, oldest first'),
});
export type Uptime = z.output<typeof uptime>;
