import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module.js';
import { StateModule } from '../state/state.module.js';
import { ContentsController } from './contents/contents.controller.js';
import { Contents } from './contents/contents.js';
import { Specs } from './contents/specs.js';
import { CacheFastPath } from './documents/cache-fast-path.js';
import { DiscoveryController } from './documents/discovery.controller.js';
import { DocumentListController } from './documents/document-list.controller.js';
import { DocumentLister } from './documents/document-list.js';
import { Documents } from './documents/documents.js';
import { Renderer } from './documents/renderer.js';
import { SignaturesController } from './documents/signatures.controller.js';
import { Signatures } from './documents/signatures.js';
import { McpRegistryController } from './mcp-registry/mcp-registry.controller.js';
import { ServerDirectory } from './mcp-registry/server-directory.js';
import { KeyRing } from './signing/key-ring.js';
import { KeysController } from './signing/keys.controller.js';
import { KeysService } from './signing/keys.service.js';

/** Serves what a domain offers: its documents, their signatures, its entries' files and the MCP Registry API. */
@Module({
  imports: [AuthModule, StateModule],
  controllers: [
    ContentsController,
    DiscoveryController,
    DocumentListController,
    KeysController,
    McpRegistryController,
    SignaturesController,
  ],
  providers: [
    CacheFastPath,
    Contents,
    DocumentLister,
    Documents,
    KeyRing,
    KeysService,
    Renderer,
    ServerDirectory,
    Signatures,
    Specs,
  ],
  exports: [Contents],
})
export class DiscoveryModule {}
