import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { ArdModule } from './ard/ard.module.js';
import { AuditModule } from './audit/audit.module.js';
import { ContentsModule } from './contents/contents.module.js';
import { Database } from './database/database.js';
import { Schema } from './database/schema.js';
import { DependentsModule } from './dependents/dependents.module.js';
import { DescriptionsModule } from './descriptions/descriptions.module.js';
import { DiscoveryModule } from './discovery/discovery.module.js';
import { DomainsModule } from './domains/domains.module.js';
import { DownloadsModule } from './downloads/downloads.module.js';
import { DraftsModule } from './drafts/drafts.module.js';
import { ProblemFilter } from './errors/problem.filter.js';
import { FeedModule } from './feed/feed.module.js';
import { GitOpsModule } from './gitops/gitops.module.js';
import { HealthModule } from './health/health.module.js';
import { JsonBodyInterceptor } from './http/bodies.js';
import { createValidationPipe } from './http/validation.pipe.js';
import { IdentityModule } from './identity/identity.module.js';
import { LOGGER, type Logger } from './logging/logger.js';
import { McpRegistryModule } from './mcp-registry/mcp-registry.module.js';
import { McpModule } from './mcp/mcp.module.js';
import { MetricsModule } from './metrics/metrics.module.js';
import { OAuthModule } from './oauth/oauth.module.js';
import { OverviewModule } from './overview/overview.module.js';
import { PeersModule } from './peers/peers.module.js';
import { ProposalsModule } from './proposals/proposals.module.js';
import { ReplicaModule } from './replica/replica.module.js';
import { RetentionModule } from './retention/retention.module.js';
import { RevisionsModule } from './revisions/revisions.module.js';
import { SearchModule } from './search/search.module.js';
import { SETTINGS, type Settings } from './settings/settings.js';
import { SigningModule } from './signing/signing.module.js';
import { StatusModule } from './status/status.module.js';
import { TokensModule } from './tokens/tokens.module.js';
import { TracingModule } from './tracing/tracing.module.js';
import { TransferModule } from './transfer/transfer.module.js';
import { TrustModule } from './trust/trust.module.js';
import { WebModule } from './web/web.module.js';
import { WebhooksModule } from './webhooks/webhooks.module.js';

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
