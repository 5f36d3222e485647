import { z } from 'zod';
import type { Manifest } from '#manifest';
import { change, fault, flag, label, nextCursor, pageQuery, revisionNumber, stranded, timestamp } from './common.js';

const commitId = z.string().regex(/^[\w.+-]{1,64}$/, 'must be a commit id, such as a git hash');

/** A query key that may be given once or repeated. */
function repeatable(item: z.ZodString): z.ZodOptional<z.ZodType<string[]>> {
  return z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(item).max(100)).optional();
}

export const compileQuery = z.strictObject({
  host: repeatable(label).describe("Replaces the file's `hosts`"),
  visibility: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['public', 'internal', 'restricted', 'private']))
    .optional()
    .describe("Replaces the file's default `visibility`"),
});
export type CompileQuery = z.output<typeof compileQuery>;

const guards = {
  allow_breaking: flag.describe("Go ahead even if another domain's `requires` would be stranded"),
  fail_on_breaking: flag.describe('Refuse any breaking change'),
};

// Strict, because a misspelt guard that was ignored would look as if it had held.
export const publishQuery = compileQuery.extend({
  ...guards,
  commit: commitId.optional(),
  committed_at: timestamp.optional().describe("The commit's time. A commit older than the live one is refused."),
  ancestor: repeatable(commitId).describe('Recent ancestors of the commit, which settle the order before times do'),
  force: flag.describe('Publish even an older commit'),
});
export type PublishQuery = z.output<typeof publishQuery>;

export const rollbackRequest = z.strictObject({
  revision: z.int().min(1).max(2_147_483_647).describe('The revision whose content becomes live again'),
  allow_breaking: z.boolean().optional(),
});
export type RollbackRequest = z.output<typeof rollbackRequest>;

export const approvalSummary = z.object({
  id: z.string(),
  org_id: z.string(),
  status: z.enum(['pending', 'approved', 'rejected', 'superseded']),
  digest: z.string(),
  requester: z.string(),
  commit: z.string().optional(),
  rollback_of: z.int().optional(),
  draft: z.string().optional(),
  allow_breaking: z.boolean().optional(),
  created_at: timestamp,
  decided_at: timestamp.optional(),
  decided_by: z.string().optional(),
  reason: z.string().optional(),
  revision: z.int().optional().describe('What it became'),
});
export type ApprovalSummary = z.output<typeof approvalSummary>;

export const publication = z.object({
  org_id: z.string(),
  revision: z.int().describe('The live one, or 0 if the first waits for approval'),
  created: z.boolean().describe('False if the content was already live, or waits for approval'),
  approval: approvalSummary.optional().describe('With status 202: what a second person must approve'),
  digest: z.string(),
  hosts: z.array(z.string()),
  counts: z
    .object({ public: z.int(), internal: z.int(), restricted: z.int(), private: z.int() })
    .optional()
    .describe('Entries at each visibility level in what was uploaded'),
  changes: z.array(change),
  stranded: z.array(stranded),
  warnings: z.array(fault),
});
export type Publication = z.output<typeof publication>;

export const revisionSummary = z.object({
  revision: z.int(),
  digest: z.string(),
  author: z.string(),
  approver: z.string().optional(),
  commit: z.string().optional(),
  rollback_of: z.int().optional(),
  created_at: timestamp,
});
export type RevisionSummary = z.output<typeof revisionSummary>;

export const revisionPageQuery = pageQuery.extend({ cursor: revisionNumber.optional() });
export type RevisionPageQuery = z.output<typeof revisionPageQuery>;

export const revisionList = z.object({
  revisions: z.array(revisionSummary).describe('Newest first'),
  next_cursor: nextCursor,
});
export type RevisionList = z.output<typeof revisionList>;

export const revisionDetail = revisionSummary.extend({ manifest: z.looseObject({}).describe('The compiled model') });
export type RevisionDetail = RevisionSummary & { manifest: Manifest };

export const diffQuery = z.strictObject({
  from: revisionNumber.optional().describe('By default, the revision before `to`'),
  to: revisionNumber.optional().describe('By default, the newest revision'),
  details: flag.describe('Give each added entry and tool what it declares, as `after`'),
});
export type DiffQuery = z.output<typeof diffQuery>;

export const diff = z.object({
  from: z.int().optional().describe('Absent if there was nothing before'),
  to: z.int().optional().describe('Absent when an upload is compared'),
  breaking: z.boolean(),
  changes: z.array(change),
  stranded: z.array(stranded),
  warnings: z.array(fault),
});
export type Diff = z.output<typeof diff>;

export const digestList = z.strictObject({ digests: z.array(z.string().regex(/^sha256:[0-9a-f]{64}$/)).max(10_000) });
export type DigestList = z.output<typeof digestList>;
