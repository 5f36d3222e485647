import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../../platform/connections/connections.module.js';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { JwtVerifier } from './jwt-verifier.js';
import { OAuthController } from './oauth.controller.js';
import { ResourceMetadata } from './resource-metadata.js';

@Module({
  imports: [CatalogModule, ConnectionsModule],
  controllers: [OAuthController],
  providers: [JwtVerifier, ResourceMetadata],
  exports: [JwtVerifier, ResourceMetadata],
})
export class OAuthModule {}
