import { Module } from '@nestjs/common';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { McpRegistryController } from './mcp-registry.controller.js';
import { ServerDirectory } from './server-directory.js';

@Module({ imports: [CatalogModule], controllers: [McpRegistryController], providers: [ServerDirectory] })
export class McpRegistryModule {}
