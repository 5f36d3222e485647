import { z } from 'zod';
import { flag, label, nextCursor, pageQuery, timestamp } from './common.js';

const prose = z
  .string()
  .max(10_000)
  .regex(/^[\t\n\r\P{Cc}]*$/u, 'must not hold control characters')
  .regex(/^\P{Cs}*$/u, 'must be well-formed Unicode');
const link = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }).max(500);
const idempotencyKey = label.optional().describe('A retry with the same key and content makes no duplicate');
const status = z.enum(['pending', 'accepted', 'implemented', 'rejected']);
const priority = z.enum(['high', 'medium', 'low']);
const fields = z.record(z.string(), z.unknown());

export const newProposal = z.strictObject({
  to: label.describe("The recipient's org id"),
  summary: label,
  priority: priority.default('medium'),
  body: prose.optional(),
  links: z
    .record(label, link)
    .refine((links) => Object.keys(links).length <= 10, 'may have at most 10 links')
    .optional(),
  capability: z
    .string()
    .max(500)
    .regex(/^[\w-]+:[^/\p{C}]+\/\P{C}+$/u, 'must be an id such as tool:ORG/SERVER/NAME or skill:ORG/NAME')
    .optional()
    .describe('The id of what is asked for. Publishing it implements the proposal.'),
  idempotency_key: idempotencyKey,
});
export type NewProposal = z.input<typeof newProposal>;
export type ProposalRequest = z.output<typeof newProposal>;

const sharing = {
  shared: z.boolean().describe('Whether both teams agree that others may read it'),
  shared_by: z.array(z.string()),
};

export const proposalSummary = z.object({
  id: z.string().describe("Also its conversation's id and session id"),
  from: z.string(),
  to: z.string(),
  status,
  withdrawn: z.literal(true).optional().describe('It was the sender who rejected it'),
  summary: z.string(),
  priority,
  capability: z.string().optional(),
  links: z.record(z.string(), z.string()).optional(),
  created_at: timestamp,
  updated_at: timestamp,
  accepted_at: timestamp.optional(),
  implemented_at: timestamp.optional(),
  ...sharing,
});
export type ProposalSummary = z.output<typeof proposalSummary>;
export type ProposalStatus = ProposalSummary['status'];

export const proposalDetail = proposalSummary.extend({ body: z.string().optional() });
export type ProposalDetail = z.output<typeof proposalDetail>;

export const sentProposal = z.object({ proposal: proposalDetail, created: z.boolean() });
export type SentProposal = z.output<typeof sentProposal>;

export const proposalsQuery = pageQuery.extend({
  status: status.optional(),
  direction: z.enum(['sent', 'received']).optional(),
});
export type ProposalsQuery = z.output<typeof proposalsQuery>;

export const sharedProposalsQuery = proposalsQuery.extend({ org_id: label.describe('The team that made or got them') });
export type SharedProposalsQuery = z.output<typeof sharedProposalsQuery>;

export const proposalList = z.object({ proposals: z.array(proposalSummary), next_cursor: nextCursor });
export type ProposalList = z.output<typeof proposalList>;

export const proposalMove = z.strictObject({ status: status.exclude(['pending']), note: prose.optional() });
export type ProposalMove = z.output<typeof proposalMove>;

/** Loose, since interagent/v1 is an open format: fields that are not named here are kept as they are. */
export const newMessage = z.looseObject({
  schema: z.literal('interagent/v1').optional(),
  to: z
    .union([label, z.looseObject({ agent_id: label.optional(), discovery_url: link.optional() })])
    .describe('An org id, or an agent whose `agent_id` is one or whose `discovery_url` is at the domain'),
  from: z
    .looseObject({ instance: label.optional(), schemas_supported: z.array(label).optional() })
    .optional()
    .describe('The registry sets `agent_id` and `discovery_url` itself'),
  session_id: label,
  turn: z.int().min(0).max(1_000_000).optional().describe('If given, it must be the next turn'),
  timestamp: z
    .union([z.iso.datetime({ offset: true, local: true }), z.iso.date()], 'must be an ISO 8601 time')
    .optional(),
  message_type: label,
  payload: z.unknown().optional(),
  transport: fields.optional(),
  context_state: fields.optional(),
  claims: z.array(z.looseObject({ confidence: z.number().min(0).max(1).optional() })).optional(),
  action_gate: fields.optional(),
  urgency: z.enum(['low', 'normal', 'high', 'immediate']).optional(),
  setl: z.number().optional(),
  epistemic_flags: z.array(z.unknown()).optional(),
  idempotency_key: idempotencyKey,
  skip_repeat: z.boolean().optional().describe("Take it for a retry if it repeats the sender's last, within an hour"),
});
export type NewMessage = z.output<typeof newMessage>;

const agent = z.looseObject({ agent_id: z.string().describe('An org id'), discovery_url: z.string() });

export const interagentMessage = z.looseObject({
  schema: z.literal('interagent/v1'),
  session_id: z.string(),
  turn: z.int(),
  timestamp: z.string(),
  message_type: z.string(),
  from: agent,
  to: agent,
  payload: z.unknown().optional(),
});
export type InteragentMessage = z.output<typeof interagentMessage>;

export const sentMessage = z.object({ message: interagentMessage, created: z.boolean(), conversation_id: z.string() });
export type SentMessage = z.output<typeof sentMessage>;

export const conversationSummary = z.object({
  id: z.string(),
  session_id: z.string(),
  from: z.string().describe('The team that began it'),
  to: z.string(),
  turns: z.int(),
  is_proposal: z.boolean(),
  created_at: timestamp,
  updated_at: timestamp,
  ...sharing,
});
export type ConversationSummary = z.output<typeof conversationSummary>;

export const conversationsQuery = pageQuery.extend({
  is_proposal: flag.describe('Only those of proposals, or if false, only the others'),
});
export type ConversationsQuery = z.output<typeof conversationsQuery>;

export const sharedConversationsQuery = conversationsQuery.extend({
  org_id: label.optional().describe('Only those that this team is part of'),
});
export type SharedConversationsQuery = z.output<typeof sharedConversationsQuery>;

export const conversationList = z.object({ conversations: z.array(conversationSummary), next_cursor: nextCursor });
export type ConversationList = z.output<typeof conversationList>;

export const messagesQuery = pageQuery.extend({
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, 'must be the turn to go on after')
    .optional(),
});

export const conversationPage = z.object({
  conversation: conversationSummary,
  messages: z.array(interagentMessage),
  next_cursor: nextCursor,
});
export type ConversationPage = z.output<typeof conversationPage>;

export const conversationConsent = z.strictObject({ share: z.boolean() });
export type ConversationConsent = z.output<typeof conversationConsent>;
