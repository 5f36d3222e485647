import { Module } from '@nestjs/common';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { EmbeddingsModule } from '../embeddings/embeddings.module.js';
import { FanOutModule } from '../live/fan-out.module.js';
import { Capabilities } from './capabilities.js';
import { IndexKeeper } from './index-keeper.js';
import { SearchController } from './search.controller.js';
import { SearchService } from './search.service.js';

@Module({
  imports: [CatalogModule, EmbeddingsModule, FanOutModule],
  controllers: [SearchController],
  providers: [Capabilities, IndexKeeper, SearchService],
  exports: [Capabilities, IndexKeeper, SearchService],
})
export class SearchModule {}
