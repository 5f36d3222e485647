import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { StateModule } from '../state/state.module.js';
import { TokenIndex } from './api-tokens/token-index.js';
import { TokensController } from './api-tokens/tokens.controller.js';
import { TokensService } from './api-tokens/tokens.service.js';
import { AccessGuard } from './callers/access.guard.js';
import { Authenticator } from './callers/authenticator.js';
import { BearerTokens } from './callers/bearer-tokens.js';
import { WhoamiController } from './callers/whoami.controller.js';
import { JwtVerifier } from './oauth/jwt-verifier.js';
import { OAuthController } from './oauth/oauth.controller.js';
import { ResourceMetadata } from './oauth/resource-metadata.js';
import { TrustIndex } from './trusted-publishers/trust-index.js';
import { TrustController } from './trusted-publishers/trust.controller.js';
import { TrustService } from './trusted-publishers/trust.service.js';

/** Turns credentials into a caller, and enforces each route's `@Access` rule. */
@Module({
  imports: [StateModule],
  controllers: [OAuthController, TokensController, TrustController, WhoamiController],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    Authenticator,
    BearerTokens,
    JwtVerifier,
    ResourceMetadata,
    TokenIndex,
    TokensService,
    TrustIndex,
    TrustService,
  ],
  exports: [Authenticator, ResourceMetadata],
})
export class AuthModule {}
