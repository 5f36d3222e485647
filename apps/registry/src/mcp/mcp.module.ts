import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { CatalogModule } from '../catalog/catalog.module.js';
import { ConnectionsModule } from '../connections/connections.module.js';
import { ContentsModule } from '../contents/contents.module.js';
import { DomainsModule } from '../domains/domains.module.js';
import { IdentityModule } from '../identity/identity.module.js';
import { RateLimitsModule } from '../rate-limits/rate-limits.module.js';
import { SearchModule } from '../search/search.module.js';
import { Admission } from './admission.js';
import { Exchanges } from './exchanges.js';
import { FeatureTools } from './feature-tools.js';
import { LegacyStreams } from './legacy/legacy-streams.js';
import { LegacyTransport } from './legacy/legacy-transport.js';
import { Relay } from './legacy/relay.js';
import { McpController } from './mcp.controller.js';
import { MessageReader } from './messages.js';
import { StreamableTransport } from './streamable-transport.js';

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
