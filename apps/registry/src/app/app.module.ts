import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { TokensModule } from '../auth/api-tokens/tokens.module.js';
import { IdentityModule } from '../auth/callers/identity.module.js';
import { OAuthModule } from '../auth/oauth/oauth.module.js';
import { TrustModule } from '../auth/trusted-publishers/trust.module.js';
import { ContentsModule } from '../discovery/contents/contents.module.js';
import { DiscoveryModule } from '../discovery/documents/discovery.module.js';
import { McpRegistryModule } from '../discovery/mcp-registry/mcp-registry.module.js';
import { SigningModule } from '../discovery/signing/signing.module.js';
import { FeedModule } from '../events/feed/feed.module.js';
import { WebhooksModule } from '../events/webhooks/webhooks.module.js';
import { McpModule } from '../mcp/mcp.module.js';
import { TransferModule } from '../operations/backup/transfer.module.js';
import { HealthModule } from '../operations/health/health.module.js';
import { MetricsModule } from '../operations/metrics/metrics.module.js';
import { DescriptionsModule } from '../operations/openapi/descriptions.module.js';
import { RetentionModule } from '../operations/retention/retention.module.js';
import { PeersModule } from '../peers/peers.module.js';
import { Database } from '../platform/database/database.js';
import { Schema } from '../platform/database/schema.js';
import { JsonBodyInterceptor } from '../platform/http/bodies.js';
import { LOGGER, type Logger } from '../platform/logging/logger.js';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';
import { TracingModule } from '../platform/tracing/tracing.module.js';
import { OverviewModule } from '../probes/overview/overview.module.js';
import { StatusModule } from '../probes/status/status.module.js';
import { ProposalsModule } from '../proposals/proposals.module.js';
import { DependentsModule } from '../publishing/dependents/dependents.module.js';
import { DomainsModule } from '../publishing/domains/domains.module.js';
import { DraftsModule } from '../publishing/drafts/drafts.module.js';
import { GitOpsModule } from '../publishing/gitops/gitops.module.js';
import { RevisionsModule } from '../publishing/revisions/revisions.module.js';
import { ArdModule } from '../search/ard/ard.module.js';
import { SearchModule } from '../search/query/search.module.js';
import { AuditModule } from '../state/audit/audit.module.js';
import { ReplicaModule } from '../state/replica/replica.module.js';
import { DownloadsModule } from '../web/downloads.module.js';
import { WebModule } from '../web/web.module.js';
import { ProblemFilter } from './problem.filter.js';
import { createValidationPipe } from './validation.pipe.js';

@Module({
  imports: [
    ArdModule,
    AuditModule,
    ContentsModule,
    DependentsModule,
    DescriptionsModule,
    DiscoveryModule,
    DomainsModule,
    DownloadsModule,
    DraftsModule,
    FeedModule,
    GitOpsModule,
    HealthModule,
    IdentityModule,
    McpModule,
    McpRegistryModule,
    MetricsModule,
    OAuthModule,
    OverviewModule,
    PeersModule,
    ProposalsModule,
    ReplicaModule,
    RetentionModule,
    RevisionsModule,
    SearchModule,
    SigningModule,
    StatusModule,
    TokensModule,
    TracingModule,
    TransferModule,
    TrustModule,
    WebModule,
    WebhooksModule,
  ],
  providers: [
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_INTERCEPTOR, useClass: JsonBodyInterceptor },
    { provide: APP_PIPE, useFactory: createValidationPipe },
  ],
})
export class AppModule {
  /** Every feature may inject the settings, the logger and the database. */
  static with(settings: Settings, logger: Logger): DynamicModule {
    return {
      module: AppModule,
      global: true,
      providers: [{ provide: SETTINGS, useValue: settings }, { provide: LOGGER, useValue: logger }, Database, Schema],
      exports: [SETTINGS, LOGGER, Database, Schema],
    };
  }
}
