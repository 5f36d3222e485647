import { Module } from '@nestjs/common';
import { McpModule } from '../mcp/mcp.module.js';
import { ProposalTools } from '../mcp/server/proposal-tools.js';
import { ConnectionsModule } from '../platform/connections/connections.module.js';
import { DomainsModule } from '../publishing/domains/domains.module.js';
import { CatalogModule } from '../state/catalog/catalog.module.js';
import { ChangesModule } from '../state/change-log/changes.module.js';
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

@Module({
  imports: [CatalogModule, ChangesModule, ConnectionsModule, DomainsModule, McpModule],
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
    ProposalTools,
    Turns,
  ],
})
export class ProposalsModule {}
