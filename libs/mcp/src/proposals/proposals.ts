import type { PageRequest } from '#client';
import type * as api from '#client/schemas';

/** The proposal and conversation operations that the tools need. `orgId` is the domain that the caller speaks for. */
export interface Proposals {
  list(orgId: string, query: Partial<api.ProposalsQuery>): Promise<api.ProposalList>;
  get(orgId: string, id: string): Promise<api.ProposalDetail>;
  listConversations(orgId: string, page: PageRequest): Promise<api.ConversationList>;
  getConversation(orgId: string, id: string, page: PageRequest): Promise<api.ConversationPage>;
  propose(orgId: string, proposal: api.ProposalRequest): Promise<api.SentProposal>;
  move(orgId: string, id: string, move: api.ProposalMove): Promise<api.ProposalDetail>;
  sendMessage(orgId: string, message: api.NewMessage): Promise<api.SentMessage>;
  share(orgId: string, id: string, share: boolean): Promise<api.ConversationSummary>;
}
