import { z } from 'zod';
import { label, newMessage, newProposal, proposalMove } from '#client/schemas';
import { DATA_NOTICE, markAsData } from '../data-marking.js';
import { type Answer, prepared } from '../tools/definition.js';
import { SENT_ANSWER } from './answers.js';
import type { Proposals } from './proposals.js';

const STATUSES = { accept: 'accepted', reject: 'rejected', implement: 'implemented' } as const;

const input = z.object({
  org_id: label.describe('Your own team'),
  action: z.enum(['propose', 'message', 'accept', 'reject', 'implement', 'share']),
  to: z.string().optional().describe('The org id that a proposal or a new conversation goes to'),
  id: z.string().optional().describe('The proposal or conversation to act on or answer'),
  summary: z.string().optional().describe('propose: one line'),
  capability: z.string().optional().describe('propose: the id wanted, such as tool:ORG/SERVER/NAME'),
  priority: z.enum(['high', 'medium', 'low']).optional(),
  links: z.record(z.string(), z.string()).optional().describe('propose: URLs by name'),
  text: z.string().optional().describe("A proposal's body, a message's text, or a note with a decision"),
  session_id: z.string().optional().describe('message: names a new conversation'),
  message_type: z.string().optional(),
  payload: z.record(z.string(), z.unknown()).optional().describe('message: structured content'),
  share: z.boolean().default(true).describe('share: false withdraws your consent'),
  idempotency_key: z.string().optional().describe('Only to send the same content again on purpose'),
});
type Input = z.output<typeof input>;

export const SEND_TO_TEAM = {
  title: 'Write to another team',
  description:
    'Propose what another team lacks, message it, answer its proposal, or agree to share a conversation. ' +
    'Rejecting your own proposal withdraws it. Publishing its capability implements it. A retry makes no duplicate.',
  inputSchema: prepared(input),
  outputSchema: prepared(SENT_ANSWER),
  // A rejection cannot be undone, nor a message taken back.
  annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: true, openWorldHint: false },
};

export async function sendToTeam(proposals: Proposals, given: Input): Promise<Answer<object>> {
  // Models often send an empty string for an argument that they do not need.
  const request = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== '')) as Input;
  const { org_id, action, text } = request;
  if (action === 'propose') return propose(proposals, request);
  if (action === 'message') return message(proposals, request);

  const id = idIn(request);
  if (action === 'share') {
    const conversation = await proposals.share(org_id, id, request.share);
    const outcome = conversation.shared ? 'It is shared.' : 'It is private until both teams agree.';
    return answer(outcome, conversation.from, { conversation });
  }
  const proposal = await proposals.move(org_id, id, checked(proposalMove, { status: STATUSES[action], note: text }));
  return answer(`It is ${proposal.withdrawn ? 'withdrawn' : proposal.status}.`, proposal.from, { proposal });
}

async function propose(proposals: Proposals, request: Input): Promise<Answer<object>> {
  const { org_id, to, summary, capability, priority, links, text: body, idempotency_key } = request;
  const proposal = checked(newProposal, { to, summary, capability, priority, links, body, idempotency_key });
  const sent = await proposals.propose(org_id, proposal);
  return answer(sent.created ? 'Proposed.' : 'You had already proposed this.', org_id, sent);
}

async function message(proposals: Proposals, request: Input): Promise<Answer<object>> {
  const { org_id, text, payload, message_type = 'message', idempotency_key } = request;
  if (text === undefined && payload === undefined) throw new Error('A message needs `text` or `payload`.');
  const content = { message_type, payload: { ...payload, ...(text && { text }) }, idempotency_key };
  const envelope = { ...(await addressOf(proposals, request)), ...content, skip_repeat: idempotency_key === undefined };
  const sent = await proposals.sendMessage(org_id, checked(newMessage, envelope));
  const { turn } = sent.message;
  const repeated = `You had already sent this, as turn ${turn}. To say it again, give a new \`idempotency_key\`.`;
  return answer(sent.created ? `Sent as turn ${turn}.` : repeated, org_id, sent);
}

async function addressOf(proposals: Proposals, request: Input): Promise<Pick<Input, 'to' | 'session_id'>> {
  const { org_id, id, to, session_id } = request;
  if (id === undefined) {
    if (to === undefined || session_id === undefined)
      throw new Error('A message needs `id`, or `to` and `session_id`.');
    return { to, session_id };
  }
  const { conversation } = await proposals.getConversation(org_id, idIn(request), { limit: 1 });
  const sides = [conversation.from, conversation.to];
  if (!sides.includes(org_id)) throw new Error('Only its two teams can write in this conversation.');
  return { to: sides.find((side) => side !== org_id), session_id: conversation.session_id };
}

function idIn({ id }: Input): string {
  return checked(z.object({ id: label }), { id }).id;
}

function checked<T extends z.ZodType>(schema: T, value: object): z.output<T> {
  const { data, error } = schema.safeParse(value);
  if (error) throw new Error(error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`).join('; '));
  return data;
}

function answer(outcome: string, source: string, result: object): Answer<object> {
  return { structured: { notice: DATA_NOTICE, ...result }, lines: [outcome, DATA_NOTICE, markAsData(source, result)] };
}
