import { Module } from '@nestjs/common';
import { CatalogModule } from '../catalog/catalog.module.js';
import { ChangesModule } from '../changes/changes.module.js';
import { ConnectionsModule } from '../connections/connections.module.js';
import { DomainsModule } from '../domains/domains.module.js';
import { McpModule } from '../mcp/mcp.module.js';
import { ConversationsController } from './conversations.controller.js';
import { ConversationsService } from './conversations.service.js';
import { DomainHooks } from './domain-hooks.js';
import { InboxController } from './inbox.controller.js';
import { Inboxes } from './inboxes.js';
import { MessagesService } from './messages.service.js';
import { Moves } from './moves.js';
import { Parties } from './parties.js';
import { ProposalIndex } from './proposal-index.js';
import { ProposalTools } from './proposal-tools.js';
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
