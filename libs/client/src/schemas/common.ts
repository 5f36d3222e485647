import { z } from 'zod';
import type { Change, Fault } from '#manifest';

/** One line of text that is safe to store and to print. */
export const label = z
  .string()
  .min(1)
  .max(200)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not hold control characters');

/** A switch in a query string: `?force` and `?force=true` both turn it on. */
export const flag = z.stringbool({ truthy: ['true', '1', ''], falsy: ['false', '0'] }).optional();

export const revisionNumber = z.coerce.number().int().min(1).max(2_147_483_647);

export const timestamp = z.iso
  .datetime({ offset: true })
  .refine((text) => text >= '1970' && text < '9999', 'must lie between 1970 and 9998');

export const pageQuery = z.object({
  cursor: label.optional().describe('The `next_cursor` of the page before'),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
});
export type PageQuery = z.output<typeof pageQuery>;

/** For lists whose cursor is a row's number. */
export const rowPageQuery = pageQuery.extend({
  cursor: z
    .string()
    .regex(/^\d{1,18}$/, 'must be the `next_cursor` of the page before')
    .optional(),
});

export const nextCursor = z.string().optional().describe('Absent on the last page');

export const fault: z.ZodType<Fault> = z.object({
  severity: z.enum(['error', 'warning']),
  code: z.string(),
  file: z.string(),
  line: z.int(),
  column: z.int(),
  message: z.string(),
  fix: z.string(),
});

export const change: z.ZodType<Change> = z.object({
  type: z.enum(['added', 'removed', 'changed']),
  subject: z.string(),
  field: z.string().optional(),
  before: z.unknown().optional(),
  after: z.unknown().optional(),
  breaking: z.boolean(),
  summary: z.string(),
});

export const stranded = z
  .object({
    requires: z.string().describe('The entry that would go'),
    org_id: z.string().optional(),
    entry: z.string().optional(),
  })
  .describe('An entry of another domain that needs a removed one. It is not named if the caller may not see it.');
export type Stranded = z.output<typeof stranded>;

export const problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable, for programs to branch on'),
    detail: z.string(),
    request_id: z.string().optional(),
    faults: z.array(fault).optional(),
    changes: z.array(change).optional(),
    stranded: z.array(stranded).optional(),
  })
  .meta({ id: 'Problem' });
export type Problem = z.output<typeof problem>;
