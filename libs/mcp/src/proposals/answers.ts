import { z } from 'zod';
import { proposalSummary } from '#client/schemas';

// These schemas are loose and name only the keys that a client acts on, since the tool list costs every agent tokens.
const between = { id: z.string(), from: z.string(), to: z.string(), shared: z.boolean() };
const proposal = z.looseObject({ ...between, status: proposalSummary.shape.status, summary: z.string() });
const conversation = z.looseObject({ ...between, session_id: z.string(), turns: z.int() });
const message = z.looseObject({ session_id: z.string(), turn: z.int(), message_type: z.string() });

const one = { notice: z.string(), proposal: proposal.optional(), conversation: conversation.optional() };

export const INBOX_ANSWER = z.object({
  ...one,
  messages: z.array(message).optional(),
  proposals: z.array(proposal).optional(),
  conversations: z.array(conversation).optional(),
  next_cursor: z.string().optional(),
});

export const SENT_ANSWER = z.object({
  ...one,
  message: message.optional(),
  conversation_id: z.string().optional(),
  created: z.boolean().optional().describe('False for a retry'),
});
