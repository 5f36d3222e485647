import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module.js';
import { DiscoveryModule } from '../discovery/discovery.module.js';
import { ProposalsModule } from '../proposals/proposals.module.js';
import { PublishingModule } from '../publishing/publishing.module.js';
import { SearchModule } from '../search/search.module.js';
import { StateModule } from '../state/state.module.js';
import { McpController } from './mcp.controller.js';
import { RequestChecks } from './request-checks.js';
import { DraftTools } from './server/draft-tools.js';
import { ProposalTools } from './server/proposal-tools.js';
import { ServerFactory } from './server/server-factory.js';
import { TeamTools } from './server/team-tools.js';
import { LegacyStreams } from './transports/legacy-streams.js';
import { LegacyTransport } from './transports/legacy-transport.js';
import { MessageReader } from './transports/messages.js';
import { Relay } from './transports/relay.js';
import { StreamableTransport } from './transports/streamable-transport.js';

/** The registry as an MCP server, over the features that it exposes. */
@Module({
  imports: [AuthModule, DiscoveryModule, ProposalsModule, PublishingModule, SearchModule, StateModule],
  controllers: [McpController],
  providers: [
    RequestChecks,
    DraftTools,
    ServerFactory,
    LegacyStreams,
    LegacyTransport,
    MessageReader,
    ProposalTools,
    Relay,
    StreamableTransport,
    TeamTools,
  ],
})
export class McpModule {}
