import { z } from 'zod';
import { type InteragentMessage, label, proposalsQuery } from '#client/schemas';
import { DATA_NOTICE, markAsData, toSafeJson } from '../data-marking.js';
import { bytesOf } from '../size.js';
import { type Answer, moreLine, prepared, READS_CATALOG } from '../tools/definition.js';
import { INBOX_ANSWER } from './answers.js';
import type { Proposals } from './proposals.js';

const PAGE_BYTES = 32_000;

const input = z.object({
  org_id: label.describe('Your own team'),
  id: label.or(z.literal('')).optional().describe('A proposal or conversation to read. Without it, a list.'),
  list: z.enum(['proposals', 'conversations']).default('proposals'),
  status: proposalsQuery.shape.status,
  direction: proposalsQuery.shape.direction,
  limit: z.int().min(1).max(100).default(20),
  cursor: z.string().max(200).optional().describe('The `next_cursor` of the page before'),
});

export const GET_INBOX = {
  title: "Read your team's inbox",
  description: 'List the proposals or conversations between your team and others, or read one with its messages.',
  inputSchema: prepared(input),
  outputSchema: prepared(INBOX_ANSWER),
  annotations: READS_CATALOG,
};

export async function getInbox(
  proposals: Proposals,
  { org_id, id, list, status, direction, limit, cursor }: z.output<typeof input>,
): Promise<Answer<object>> {
  const page = { limit, cursor: cursor || undefined };
  if (id) return readOne(proposals, org_id, id, page);
  const found =
    list === 'proposals'
      ? await proposals.list(org_id, { ...page, status, direction })
      : await proposals.listConversations(org_id, page);
  const items = 'proposals' in found ? found.proposals : found.conversations;
  return {
    structured: { notice: DATA_NOTICE, ...found },
    lines: [
      items.length > 0 ? DATA_NOTICE : `There are no such ${list}.`,
      ...items.map((item) => markAsData(item.from, item)),
      moreLine(found.next_cursor),
    ],
  };
}

async function readOne(
  proposals: Proposals,
  orgId: string,
  id: string,
  page: { limit: number; cursor?: string },
): Promise<Answer<object>> {
  const { conversation, ...read } = await proposals.getConversation(orgId, id, page);
  // The proposal's body is left out, since the first message repeats it.
  const proposal = conversation.is_proposal ? { ...(await proposals.get(orgId, id)), body: undefined } : undefined;
  const messages = messagesWithinPage(read.messages);
  const next_cursor = messages.length < read.messages.length ? String(messages.at(-1)?.turn) : read.next_cursor;
  return {
    structured: { notice: DATA_NOTICE, proposal, conversation, messages, next_cursor },
    lines: [
      DATA_NOTICE,
      markAsData(conversation.from, proposal ?? conversation),
      ...messages.map((message) => markAsData(message.from.agent_id, message)),
      moreLine(next_cursor),
    ],
  };
}

/** The messages that fit in a page. The first is always included, so that paging advances. */
function messagesWithinPage(messages: InteragentMessage[]): InteragentMessage[] {
  let bytes = 0;
  const end = messages.findIndex((message) => (bytes += bytesOf(toSafeJson(message))) > PAGE_BYTES);
  return end === -1 ? messages : messages.slice(0, Math.max(1, end));
}
