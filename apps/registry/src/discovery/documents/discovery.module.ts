import { Module } from '@nestjs/common';
import { IdentityModule } from '../../auth/callers/identity.module.js';
import { ConnectionsModule } from '../../platform/connections/connections.module.js';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { FilesModule } from '../../state/files/files.module.js';
import { SigningModule } from '../signing/signing.module.js';
import { CacheShortcut } from './cache-shortcut.js';
import { DiscoveryController } from './discovery.controller.js';
import { DocumentListController } from './document-list.controller.js';
import { DocumentLister } from './document-list.js';
import { Documents } from './documents.js';
import { Renderer } from './renderer.js';
import { SignaturesController } from './signatures.controller.js';
import { Signatures } from './signatures.js';

@Module({
  imports: [CatalogModule, ConnectionsModule, FilesModule, IdentityModule, SigningModule],
  controllers: [DiscoveryController, DocumentListController, SignaturesController],
  providers: [CacheShortcut, DocumentLister, Documents, Renderer, Signatures],
})
export class DiscoveryModule {}
