import { z } from 'zod';
import { change, fault, label, stranded, timestamp } from './common.js';
import { approvalSummary, publication } from './revisions.js';

export const DEFAULT_DRAFT = 'main';

export const draftName = z
  .string()
  .regex(/^[a-z\d][a-z\d._-]{0,62}$/, 'must be up to 63 of a-z, 0-9, ".", "_" and "-"');

const nameText = z
  .string()
  .trim()
  .min(1)
  .max(520)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not hold control characters');
const entryReference = nameText.describe('kind:name, such as mcp:terraform or skill:open-port');
const fields = z.record(z.string(), z.unknown());

export const draftTarget = z.strictObject({
  entry: entryReference,
  tool: nameText.optional().describe('One tool of that server, instead of the server itself'),
});
export type DraftTarget = z.output<typeof draftTarget>;

export const draftChange = draftTarget.extend({
  fields: fields.describe('Keys of library.yaml. Each replaces the one that is there, and null removes it.'),
});
export type DraftChange = z.output<typeof draftChange>;

export const discardQuery = z.strictObject({ entry: entryReference.optional().describe("Only this entry's edit") });
export type DiscardQuery = z.output<typeof discardQuery>;

export const entryEdit = z.object({
  entry: z.string(),
  section: z.string().describe('Its list in library.yaml'),
  before: fields.optional().describe('Absent for a new entry'),
  after: fields.optional().describe('Absent for a removed entry'),
});

export const draftSummary = z.object({
  org_id: z.string(),
  name: z.string(),
  status: z.enum(['open', 'published']),
  version: z.int().describe('Rises with each edit'),
  base_revision: z.int().describe('What was live when it began, or 0'),
  entries: z.array(z.string()),
  editors: z.array(z.string()),
  updated_at: timestamp,
  revision: z.int().optional().describe('The revision that made it live'),
  kept_until: timestamp.optional().describe('Until when a published draft can give its patch'),
});
export type DraftSummary = z.output<typeof draftSummary>;

export const draftList = z.object({ drafts: z.array(draftSummary).describe('Newest first') });
export type DraftList = z.output<typeof draftList>;

export const draftDetail = draftSummary.extend({
  edits: z.array(entryEdit),
  conflicts: z.array(z.string()).describe('Entries that have also changed in the live revision'),
  breaking: z.boolean(),
  changes: z.array(change).describe('What publishing it now would change'),
  stranded: z.array(stranded),
  warnings: z.array(fault),
});
export type DraftDetail = z.output<typeof draftDetail>;

export const draftPublishRequest = z
  .strictObject({
    version: z.int().min(1).optional().describe('Publish only if the draft is still at this version'),
    allow_breaking: z.boolean().optional(),
    fail_on_breaking: z.boolean().optional(),
  })
  .prefault({});
export type DraftPublishRequest = z.output<typeof draftPublishRequest>;

export const draftPublication = publication.extend({
  note: z.string().describe('How to get the edits into git, and until when'),
});
export type DraftPublication = z.output<typeof draftPublication>;

export const patchQuery = z.strictObject({
  revision: z.coerce.number().int().min(1).max(2_147_483_647).optional().describe('Only the draft published as this'),
});
export type PatchQuery = z.output<typeof patchQuery>;

export const patchRequest = patchQuery.extend({
  file: z.string().describe('The text of library.yaml. It is not stored.'),
  path: label.optional().describe("The file's name in the patch. The default is library.yaml."),
});
export type PatchRequest = z.output<typeof patchRequest>;

export const draftPatch = z.object({
  org_id: z.string(),
  drafts: z.array(draftSummary).describe('Where the edits come from, oldest first'),
  edits: z.array(entryEdit).describe('In the order in which they were made'),
  patch: z.string().optional().describe('A unified diff, if the file was sent. Empty if it has the edits already.'),
});
export type DraftPatch = z.output<typeof draftPatch>;

export const approvalList = z.object({
  require_approval: z.boolean(),
  approvals: z.array(approvalSummary).describe('Newest first'),
});
export type ApprovalList = z.output<typeof approvalList>;

export const approvalDetail = approvalSummary.extend({
  changes: z.array(change).optional().describe('While it is pending: what approving it would change'),
  stranded: z.array(stranded).optional(),
});
export type ApprovalDetail = z.output<typeof approvalDetail>;

export const approveRequest = z.strictObject({
  digest: label.describe('The digest of what was reviewed'),
  allow_breaking: z.boolean().optional(),
});
export type ApproveRequest = z.output<typeof approveRequest>;

export const rejectRequest = z.strictObject({ reason: label.optional() }).prefault({});
export type RejectRequest = z.output<typeof rejectRequest>;
