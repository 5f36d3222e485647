import type { ConversationPage, FrontdeskClient } from '#client';

export type Transcript = Omit<ConversationPage, 'next_cursor'>;

/** Without an `orgId`, the conversation must be shared or belong to one of the caller's domains. */
export async function readConversation(
  client: FrontdeskClient,
  orgId: string | undefined,
  id: string,
): Promise<Transcript> {
  const messages: Transcript['messages'] = [];
  let page: ConversationPage | undefined;
  do {
    page = await client.conversations.get(orgId, id, { cursor: page?.next_cursor });
    messages.push(...page.messages);
  } while (page.next_cursor);
  return { conversation: page.conversation, messages };
}
