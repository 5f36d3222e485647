import { type PageRequest, walkPages } from '../pages.js';
import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Messages between teams. `orgId` is the domain that the caller speaks for. */
export class ConversationsResource extends Resource {
  /** Newest first. Without an `orgId`, lists the shared conversations, which `query.org_id` narrows. */
  async list(
    orgId: string | undefined,
    query: Partial<api.SharedConversationsQuery> = {},
  ): Promise<api.ConversationList> {
    return this.requests.call('GET', conversationsRoute(orgId), 'conversations', { query });
  }

  all(orgId: string | undefined): AsyncGenerator<api.ConversationSummary> {
    return walkPages(
      (page) => this.list(orgId, page),
      (list) => list.conversations,
    );
  }

  /** A page of its messages, in turn order. The cursor is the last turn that the caller has. */
  async get(orgId: string | undefined, id: string, page: PageRequest = {}): Promise<api.ConversationPage> {
    return this.requests.call('GET', conversationsRoute(orgId) + route`/${id}`, 'messages', { query: page });
  }

  async send(orgId: string, message: api.NewMessage): Promise<api.SentMessage> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/messages`, 'message', json(message));
  }

  /** Gives or withdraws this domain's consent to sharing. A proposal is shared with its conversation. */
  async share(orgId: string, id: string, share: boolean): Promise<api.ConversationSummary> {
    return this.requests.call(
      'PUT',
      route`/v1/domains/${orgId}/conversations/${id}/consent`,
      'shared',
      json({ share }),
    );
  }
}

function conversationsRoute(orgId: string | undefined): string {
  return orgId === undefined ? '/v1/conversations' : route`/v1/domains/${orgId}/conversations`;
}
