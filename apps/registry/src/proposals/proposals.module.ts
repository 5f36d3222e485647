import { Module } from '@nestjs/common';
import { StateModule } from '../state/state.module.js';
import { ConversationsController } from './conversations.controller.js';
import { ConversationsService } from './conversations.service.js';
import { DomainHooks } from './domain-hooks.js';
import { InboxController } from './inbox.controller.js';
import { Inboxes } from './inboxes.js';
import { MessagesService } from './messages.service.js';
import { Moves } from './moves.js';
import { Parties } from './parties.js';
import { ProposalIndex } from './proposal-index.js';
import { ProposalsController } from './proposals.controller.js';
import { ProposalsService } from './proposals.service.js';
import { SharedProposalsController } from './shared-proposals.controller.js';
import { Turns } from './turns.js';

/** Proposals and messages between teams. */
@Module({
  imports: [StateModule],
  controllers: [ConversationsController, InboxController, ProposalsController, SharedProposalsController],
  providers: [
    ConversationsService,
    DomainHooks,
    Inboxes,
    MessagesService,
    Moves,
    Parties,
    ProposalIndex,
    ProposalsService,
    Turns,
  ],
  exports: [ConversationsService, DomainHooks, MessagesService, ProposalsService],
})
export class ProposalsModule {}
