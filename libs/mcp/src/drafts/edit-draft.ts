import { z } from 'zod';
import { type DraftPublication, draftTarget } from '#client/schemas';
import { KIND_ROWS } from '#manifest';
import { type Answer, prepared } from '../tools/definition.js';
import { DRAFT_ANSWER, draftAnswer, type Drafts, DRAFT_INPUT } from './drafts.js';

/** Models often send an empty string for an argument that they do not need. */
const optionalName = z.string().trim().max(520).optional();

const PREFIXES = KIND_ROWS.map(({ kind, prefix }) => (prefix === kind ? kind : `${prefix} (a ${kind})`));

const input = z.strictObject({
  action: z
    .enum(['set', 'remove', 'discard', 'publish'])
    .describe(
      'set: create or edit an entry or tool. remove: delete one. discard: drop the draft, or with `entry` its edit of that entry. publish: make it live.',
    ),
  ...DRAFT_INPUT,
  entry: optionalName.describe(`kind:name, such as mcp:billing or skill:refund. Kinds: ${PREFIXES.join(', ')}.`),
  tool: optionalName.describe('To set or remove one tool of the server in `entry`: its name'),
  fields: z
    .record(z.string(), z.unknown())
    .optional()
    .describe(
      'For set. Each key replaces its old value, null removes it, others stay. Any: description, tags, examples, visibility (public, internal, restricted), visible_to {scopes, groups}, deprecated. Entry: requires. Server: endpoint, auth_required, scopes. Tool: input_schema (JSON Schema), annotations.',
    ),
  allow_breaking: z.boolean().optional().describe('For publish: even if another team requires what is removed'),
});

export const EDIT_DRAFT = {
  title: 'Edit or publish a draft',
  description:
    "Change your own team's entries in a draft, which nobody else sees until it is published. Each edit is checked, and a refused one changes nothing. Needs the scope draft:<org_id>, or publish:<org_id> to publish.",
  inputSchema: prepared(input),
  outputSchema: prepared(DRAFT_ANSWER),
  annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: true, openWorldHint: false },
};

export async function editDraft(drafts: Drafts, request: z.output<typeof input>): Promise<Answer<object>> {
  const { action, org_id, draft, fields, allow_breaking } = request;
  const [entry, tool] = [request.entry || undefined, request.tool || undefined];
  if (action !== 'set' && Object.keys(fields ?? {}).length > 0)
    throw new Error(`${action} takes no \`fields\`. Use set for them, with null for a key that should go.`);
  if (action === 'publish') {
    const { note, ...publication } = await drafts.publish(org_id, draft, { allow_breaking });
    return draftAnswer(org_id, publication, `${outcomeOf(publication)} ${note} get_draft gives the patch too.`);
  }
  if (action === 'discard') {
    if (tool) throw new Error('discard takes no `tool`. Give only `entry` to drop every edit of that server.');
    await drafts.discard(org_id, draft, { entry });
    return draftAnswer(org_id, { name: draft, entry, discarded: true });
  }
  const target = draftTarget.safeParse({ entry, tool }).data;
  if (!target) throw new Error(`${action} needs \`entry\` as kind:name on one line, such as mcp:billing.`);
  if (action === 'set' && !fields) throw new Error('set needs `fields`, such as {"description": "…"}.');
  const { edits: _edits, ...detail } = await (action === 'set' && fields
    ? drafts.set(org_id, draft, { ...target, fields })
    : drafts.removeEntry(org_id, draft, target));
  return draftAnswer(org_id, detail, 'Saved in the draft. Nothing is live until the action publish.');
}

function outcomeOf({ approval, created, revision }: Omit<DraftPublication, 'note'>): string {
  if (approval) return `Not live yet: it waits for a second person to approve ${approval.id}.`;
  return created ? `Published as revision ${revision}.` : `Revision ${revision} has these edits already.`;
}
