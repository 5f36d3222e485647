import { Module } from '@nestjs/common';
import { StateModule } from '../state/state.module.js';
import { ArdSearch } from './ard/ard-search.js';
import { ArdController } from './ard/ard.controller.js';
import { CatalogEntries } from './ard/catalog-entries.js';
import { Embeddings } from './embeddings/embeddings.js';
import { AnswerCache } from './live/answer-cache.js';
import { CircuitBreaker } from './live/circuit-breaker.js';
import { FanOut } from './live/fan-out.js';
import { ServerCaller } from './live/server-caller.js';
import { Capabilities } from './query/capabilities.js';
import { Indexer } from './query/indexer.js';
import { SearchController } from './query/search.controller.js';
import { SearchService } from './query/search.service.js';

/** Finds capabilities by words and by meaning, and asks the teams' own search tools. */
@Module({
  imports: [StateModule],
  controllers: [ArdController, SearchController],
  providers: [
    AnswerCache,
    ArdSearch,
    CircuitBreaker,
    Capabilities,
    CatalogEntries,
    Embeddings,
    FanOut,
    Indexer,
    SearchService,
    ServerCaller,
  ],
  exports: [Capabilities, SearchService],
})
export class SearchModule {}
