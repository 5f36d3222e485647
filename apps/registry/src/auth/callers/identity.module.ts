import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { ConnectionsModule } from '../../platform/connections/connections.module.js';
import { RateLimitsModule } from '../../platform/rate-limits/rate-limits.module.js';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { TokensModule } from '../api-tokens/tokens.module.js';
import { OAuthModule } from '../oauth/oauth.module.js';
import { TrustModule } from '../trusted-publishers/trust.module.js';
import { AccessGuard } from './access.guard.js';
import { Authenticator } from './authenticator.js';
import { BearerTokens } from './bearer-tokens.js';
import { WhoamiController } from './whoami.controller.js';

@Module({
  imports: [CatalogModule, ChangesModule, ConnectionsModule, OAuthModule, RateLimitsModule, TokensModule, TrustModule],
  controllers: [WhoamiController],
  providers: [Authenticator, BearerTokens, { provide: APP_GUARD, useClass: AccessGuard }],
  exports: [Authenticator],
})
export class IdentityModule {}
