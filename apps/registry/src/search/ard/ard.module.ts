import { Module } from '@nestjs/common';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { EmbeddingsModule } from '../embeddings/embeddings.module.js';
import { SearchModule } from '../query/search.module.js';
import { ArdSearch } from './ard-search.js';
import { ArdController } from './ard.controller.js';
import { CatalogEntries } from './catalog-entries.js';

@Module({
  imports: [CatalogModule, EmbeddingsModule, SearchModule],
  controllers: [ArdController],
  providers: [ArdSearch, CatalogEntries],
})
export class ArdModule {}
