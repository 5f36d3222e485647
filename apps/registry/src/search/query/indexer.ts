import { setImmediate as nextTurn } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { SearchIndex } from '#search';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { Embeddings } from '../embeddings/embeddings.js';

/** How long indexing may hold the thread before reads get their turn. */
const SLICE_MS = 5;

/** Keeps the search index in step with the catalog. Reads never wait for it; a search does. */
@Injectable()
export class Indexer implements OnModuleDestroy {
  private readonly index: SearchIndex;
  private readonly changed = new Set<string>();
  private indexing?: Promise<void>;
  /** The indexing that is still to do for the changes so far. */
  private backlog?: Iterator<void>;

  constructor(
    catalog: Catalog,
    embeddings: Embeddings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.index = new SearchIndex(catalog, embeddings);
    catalog.onChange((orgId) => {
      this.changed.add(orgId);
      this.indexing ??= this.catchUp();
    });
  }

  /** Calls `use` at a moment when the index holds exactly what the catalog does. */
  async read<T>(use: (index: SearchIndex) => T): Promise<T> {
    await this.indexing;
    // This indexes only what has changed since the wait above ended.
    this.indexUntil(Infinity);
    return use(this.index);
  }

  onModuleDestroy(): void {
    this.changed.clear();
    this.backlog = undefined;
  }

  private async catchUp(): Promise<void> {
    do {
      await nextTurn();
      this.indexUntil(performance.now() + SLICE_MS);
    } while (this.backlog);
    this.indexing = undefined;
  }

  private indexUntil(deadline: number): void {
    this.backlog ??= this.indexChanged();
    while (!this.backlog.next().done) {
      if (performance.now() >= deadline) return;
    }
    this.backlog = undefined;
  }

  /** A domain that changes again midway is in `changed` again, and so gets another turn. */
  private *indexChanged(): Generator<void> {
    for (const orgId of this.changed) {
      this.changed.delete(orgId);
      try {
        yield* this.index.refreshInSteps(orgId);
      } catch (error) {
        this.log.error({ err: error, org_id: orgId }, 'Cannot index a domain');
      }
      yield;
    }
  }
}
