import { z } from 'zod';
import { nextCursor, rowPageQuery, timestamp } from './common.js';

const outcome = z.enum(['done', 'unchanged', 'refused']);

export const auditQuery = rowPageQuery.extend({ outcome: outcome.optional() });
export type AuditQuery = z.output<typeof auditQuery>;

export const auditEvent = z.object({
  at: timestamp,
  caller: z.string().describe('`anonymous` if no credential was accepted'),
  address: z.string(),
  action: z.string().describe('Such as `domain.publish` or `token.revoke`'),
  org_id: z.string().optional(),
  outcome,
  code: z.string().optional().describe('Why it was refused'),
  detail: z.record(z.string(), z.unknown()).describe('What it was about, such as the revision or the hosts'),
  request_id: z.string(),
});
export type AuditEvent = z.output<typeof auditEvent>;

export const auditList = z.object({ events: z.array(auditEvent).describe('Newest first'), next_cursor: nextCursor });
export type AuditList = z.output<typeof auditList>;
