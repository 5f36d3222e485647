import { z } from 'zod';
import { type Answer, prepared, READS_CATALOG } from '../tools/definition.js';
import { DRAFT_ANSWER, draftAnswer, type Drafts, DRAFT_INPUT } from './drafts.js';

const input = z.strictObject({
  ...DRAFT_INPUT,
  show: z
    .enum(['diff', 'list', 'patch'])
    .default('diff')
    .describe('diff: the open draft. list: all drafts. patch: the edits for library.yaml, also once published.'),
  file: z.string().optional().describe('The text of library.yaml, to get a patch for `git apply`. It is not stored.'),
  revision: z
    .int()
    .min(1)
    .max(2_147_483_647)
    .optional()
    .describe('For patch: only the draft published as this revision'),
});

export const GET_DRAFT = {
  title: 'Get a draft',
  description:
    "Show your team's unpublished edits and what they would change, or get them as a patch for library.yaml.",
  inputSchema: prepared(input),
  outputSchema: prepared(DRAFT_ANSWER),
  annotations: READS_CATALOG,
};

export async function getDraft(drafts: Drafts, request: z.output<typeof input>): Promise<Answer<object>> {
  const { org_id, draft, show, file, revision } = request;
  if (show === 'list') return draftAnswer(org_id, await drafts.list(org_id));
  if (file) {
    const { edits: _edits, ...found } = await drafts.patch(org_id, draft, { file, revision });
    return draftAnswer(org_id, found, found.patch ? 'Apply the patch, and commit it.' : 'The file has these edits.');
  }
  if (show === 'diff') return draftAnswer(org_id, await drafts.get(org_id, draft));
  const next = 'For a unified diff, repeat with the text of library.yaml as `file`.';
  return draftAnswer(org_id, await drafts.edits(org_id, draft, { revision }), next);
}
