import type { McpServer } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import { messagesQuery, pageQuery, proposalsQuery } from '#client/schemas';
import { addProposalTools } from '#mcp';
import { ConversationsService } from '../../proposals/conversations.service.js';
import { MessagesService } from '../../proposals/messages.service.js';
import { ProposalsService } from '../../proposals/proposals.service.js';
import type { MemberAccess } from './member-access.js';

/** Offers over MCP what the controllers offer over HTTP. The tools check their input against the same schemas. */
@Injectable()
export class ProposalTools {
  constructor(
    private readonly proposals: ProposalsService,
    private readonly conversations: ConversationsService,
    private readonly messages: MessagesService,
  ) {}

  addTo(server: McpServer, { read, write }: MemberAccess): void {
    const { proposals, conversations, messages } = this;
    addProposalTools(server, {
      list: (orgId, query) => read(orgId, () => proposals.list(orgId, proposalsQuery.parse(query))),
      get: (orgId, id) => read(orgId, (caller) => proposals.get(caller, id)),
      listConversations: (orgId, page) => read(orgId, () => conversations.list(orgId, pageQuery.parse(page))),
      getConversation: (orgId, id, page) =>
        read(orgId, (caller) => conversations.get(caller, id, messagesQuery.parse(page))),
      propose: (orgId, request) =>
        write(orgId, 'proposal.create', (attempt) => proposals.propose(attempt, orgId, request)),
      move: (orgId, id, move) => write(orgId, 'proposal.move', (attempt) => proposals.move(attempt, orgId, id, move)),
      sendMessage: (orgId, message) =>
        write(orgId, 'message.send', (attempt) => messages.send(attempt, orgId, message)),
      share: (orgId, id, share) =>
        write(orgId, 'conversation.share', (attempt) => conversations.share(attempt, orgId, id, share)),
    });
  }
}
