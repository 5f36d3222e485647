import { Module } from '@nestjs/common';
import { IdentityModule } from '../auth/callers/identity.module.js';
import { ContentsModule } from '../discovery/contents/contents.module.js';
import { ConnectionsModule } from '../platform/connections/connections.module.js';
import { RateLimitsModule } from '../platform/rate-limits/rate-limits.module.js';
import { DomainsModule } from '../publishing/domains/domains.module.js';
import { SearchModule } from '../search/query/search.module.js';
import { AuditModule } from '../state/audit/audit.module.js';
import { CatalogModule } from '../state/catalog/catalog.module.js';
import { Admission } from './admission.js';
import { McpController } from './mcp.controller.js';
import { Exchanges } from './server/exchanges.js';
import { FeatureTools } from './server/feature-tools.js';
import { LegacyStreams } from './transports/legacy-streams.js';
import { LegacyTransport } from './transports/legacy-transport.js';
import { MessageReader } from './transports/messages.js';
import { Relay } from './transports/relay.js';
import { StreamableTransport } from './transports/streamable-transport.js';

@Module({
  imports: [
    AuditModule,
    CatalogModule,
    ConnectionsModule,
    ContentsModule,
    DomainsModule,
    IdentityModule,
    RateLimitsModule,
    SearchModule,
  ],
  controllers: [McpController],
  providers: [
    Admission,
    Exchanges,
    FeatureTools,
    LegacyStreams,
    LegacyTransport,
    MessageReader,
    Relay,
    StreamableTransport,
  ],
  exports: [FeatureTools],
})
export class McpModule {}
