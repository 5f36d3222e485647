import { LRUCache } from 'lru-cache';
import { clipped } from '#search';
import type { Logger } from '../../platform/logging/logger.js';
import { type Embedder, TextRefused } from './models/embedder.js';

const CACHED_QUERIES = 1000;
/** After a failure, searches go by words for this long instead of each waiting to fail. */
const COOLDOWN_MS = 2000;

/** Embeds queries, and remembers the latest, so that paging through results costs one embedding. */
export class QueryVectors {
  private readonly cache = new LRUCache<string, Float32Array>({ max: CACHED_QUERIES });
  private failing = false;
  private cooldownUntil = 0;

  constructor(
    private readonly embedder: Embedder,
    private readonly log: Logger,
  ) {}

  /** Undefined if it cannot be had now. */
  async of(query: string): Promise<Float32Array | undefined> {
    const text = clipped(query);
    const known = this.cache.get(text);
    if (known || performance.now() < this.cooldownUntil) return known;
    // While it is failing, only one search at a time finds out whether it still is.
    if (this.failing) this.cooldownUntil = performance.now() + COOLDOWN_MS;
    try {
      const vector = await this.embedder.embedQuery(text);
      this.cache.set(text, vector);
      if (this.failing) this.log.info('Queries are embedded again');
      this.failing = false;
      this.cooldownUntil = 0;
      return vector;
    } catch (error) {
      const reason = (error as Error).message;
      if (!this.failing) this.log.warn({ reason }, 'A query could not be embedded, so search is lexical');
      // One caller's odd query must not turn semantic search off for everyone.
      if (error instanceof TextRefused) return undefined;
      this.failing = true;
      this.cooldownUntil = performance.now() + COOLDOWN_MS;
      return undefined;
    }
  }
}
