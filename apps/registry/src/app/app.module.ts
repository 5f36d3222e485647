import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { AuthModule } from '../auth/auth.module.js';
import { DiscoveryModule } from '../discovery/discovery.module.js';
import { EventsModule } from '../events/events.module.js';
import { McpModule } from '../mcp/mcp.module.js';
import { OperationsModule } from '../operations/operations.module.js';
import { PeersModule } from '../peers/peers.module.js';
import { JsonBodyInterceptor } from '../platform/http/bodies.js';
import type { Logger } from '../platform/logging/logger.js';
import { PlatformModule } from '../platform/platform.module.js';
import type { Settings } from '../platform/settings/settings.js';
import { ProbesModule } from '../probes/probes.module.js';
import { ProposalsModule } from '../proposals/proposals.module.js';
import { PublishingModule } from '../publishing/publishing.module.js';
import { SearchModule } from '../search/search.module.js';
import { StateModule } from '../state/state.module.js';
import { WebModule } from '../web/web.module.js';
import { ProblemFilter } from './problem.filter.js';
import { TransactionSteps } from './transaction-steps.js';
import { createValidationPipe } from './validation.pipe.js';

@Module({
  imports: [
    AuthModule,
    DiscoveryModule,
    EventsModule,
    McpModule,
    OperationsModule,
    PeersModule,
    ProbesModule,
    ProposalsModule,
    PublishingModule,
    SearchModule,
    StateModule,
    WebModule,
  ],
  providers: [
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_INTERCEPTOR, useClass: JsonBodyInterceptor },
    { provide: APP_PIPE, useFactory: createValidationPipe },
    TransactionSteps,
  ],
})
export class AppModule {
  static with(settings: Settings, logger: Logger): DynamicModule {
    return { module: AppModule, imports: [PlatformModule.with(settings, logger)] };
  }
}
