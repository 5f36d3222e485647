import { Module } from '@nestjs/common';
import { StateModule } from '../state/state.module.js';
import { ConversationAccess } from './conversation-access.js';
import { ConversationsController } from './conversations.controller.js';
import { ConversationsService } from './conversations.service.js';
import { InboxController } from './inbox.controller.js';
import { Inboxes } from './inboxes.js';
import { MessageWriter } from './message-writer.js';
import { MessagesService } from './messages.service.js';
import { ProposalHooks } from './proposal-hooks.js';
import { ProposalIndex } from './proposal-index.js';
import { ProposalsController } from './proposals.controller.js';
import { ProposalsService } from './proposals.service.js';
import { SharedProposalsController } from './shared-proposals.controller.js';
import { StatusChanges } from './status-changes.js';

/** Proposals and messages between teams. */
@Module({
  imports: [StateModule],
  controllers: [ConversationsController, InboxController, ProposalsController, SharedProposalsController],
  providers: [
    ConversationsService,
    ProposalHooks,
    Inboxes,
    MessagesService,
    StatusChanges,
    ConversationAccess,
    ProposalIndex,
    ProposalsService,
    MessageWriter,
  ],
  exports: [ConversationsService, ProposalHooks, MessagesService, ProposalsService],
})
export class ProposalsModule {}
