import { type PageRequest, walkPages } from '../pages.js';
import { json, Requests } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Proposals and messages between teams. `orgId` is the team that the caller speaks for. */
export class ProposalsClient extends Requests {
  async propose(orgId: string, proposal: api.NewProposal): Promise<api.SentProposal> {
    return this.call('POST', route`/v1/domains/${orgId}/proposals`, 'proposal', json(proposal));
  }

  /** Newest first. */
  async list(orgId: string, query: Partial<api.ProposalsQuery> = {}): Promise<api.ProposalList> {
    return this.call('GET', route`/v1/domains/${orgId}/proposals`, 'proposals', { query });
  }

  all(orgId: string, filter: Omit<api.ProposalsQuery, keyof PageRequest> = {}): AsyncGenerator<api.ProposalSummary> {
    return walkPages(
      (page) => this.list(orgId, { ...filter, ...page }),
      (list) => list.proposals,
    );
  }

  /** Those of any team that the caller may read: the shared ones, and those that the caller's own team is part of. */
  async listShared(orgId: string, query: Partial<api.ProposalsQuery> = {}): Promise<api.ProposalList> {
    return this.call('GET', '/v1/proposals', 'proposals', { query: { ...query, org_id: orgId } });
  }

  /** With no team, any that the caller may read. */
  async get(orgId: string | undefined, id: string): Promise<api.ProposalDetail> {
    const path = orgId === undefined ? route`/v1/proposals/${id}` : route`/v1/domains/${orgId}/proposals/${id}`;
    return this.call('GET', path, 'summary');
  }

  /** The sender withdraws a pending proposal by moving it to `rejected`. */
  async move(orgId: string, id: string, move: api.ProposalMove): Promise<api.ProposalDetail> {
    return this.call('PUT', route`/v1/domains/${orgId}/proposals/${id}/status`, 'summary', json(move));
  }

  async sendMessage(orgId: string, message: api.NewMessage): Promise<api.SentMessage> {
    return this.call('POST', route`/v1/domains/${orgId}/messages`, 'message', json(message));
  }

  /** Newest first. With no team, those that are shared, which `query.org_id` narrows. */
  async listConversations(
    orgId: string | undefined,
    query: Partial<api.SharedConversationsQuery> = {},
  ): Promise<api.ConversationList> {
    return this.call('GET', conversationsOf(orgId), 'conversations', { query });
  }

  allConversations(orgId: string | undefined): AsyncGenerator<api.ConversationSummary> {
    return walkPages(
      (page) => this.listConversations(orgId, page),
      (list) => list.conversations,
    );
  }

  /** A page of its messages, in turn order. The cursor is the last turn that the caller has. */
  async getConversation(orgId: string | undefined, id: string, page: PageRequest = {}): Promise<api.ConversationPage> {
    return this.call('GET', conversationsOf(orgId) + route`/${id}`, 'messages', { query: page });
  }

  /** Gives or withdraws this team's consent. A proposal is shared with its conversation. */
  async share(orgId: string, id: string, share: boolean): Promise<api.ConversationSummary> {
    return this.call('PUT', route`/v1/domains/${orgId}/conversations/${id}/consent`, 'shared', json({ share }));
  }
}

function conversationsOf(orgId: string | undefined): string {
  return orgId === undefined ? '/v1/conversations' : route`/v1/domains/${orgId}/conversations`;
}
