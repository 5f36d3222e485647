import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { Capability } from '#manifest';
import { type Deadline, Dialler, within } from '#outbound';
import { type Closeness, type DocumentListener, VectorIndex } from '#search';
import { Database } from '../../platform/database/database.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import {
  DEFAULT_MODEL,
  type EndpointSettings,
  type LocalModelSettings,
} from '../../platform/settings/embeddings-settings.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Backlog } from './backlog.js';
import { DocumentGroups } from './document-groups.js';
import { modelFilesIn } from './models/model-files.js';
import { type Model, openModel } from './models/open-model.js';
import { QueryVectors } from './query-vectors.js';
import { VectorStore } from './vector-store.js';

const NOTICES = {
  off: 'Search is lexical: embeddings are off.',
  loading: 'Search is lexical for now: the embedding model is still loading.',
  unavailable: 'Search is lexical: the embedding model is unavailable.',
  failed: 'Search is lexical for now: embedding the query failed or took too long.',
};
export const PARTIAL_NOTICE = 'Some entries have no embedding yet, and are found by their words only.';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 300_000;
/** Pruning starts long after start-up, so that the catalog is loaded and every vector in use is known. */
const PRUNE_EVERY_MS = 3_600_000;

export interface QueryEmbedding {
  closeness?: Closeness;
  /** Why there is no closeness. */
  notice?: string;
}

/** Keeps a vector for each indexed document, in the background, and compares queries with them. */
@Injectable()
export class Embeddings implements DocumentListener, OnModuleInit, OnModuleDestroy {
  private readonly stopping = new AbortController();
  private state: 'off' | 'loading' | 'unavailable';
  private groups?: DocumentGroups;
  private ready?: { index: VectorIndex; queries: QueryVectors; backlog: Backlog; store: VectorStore };
  private working = false;
  private pruning?: NodeJS.Timeout;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
    private readonly database: Database,
    private readonly dialler: Dialler,
  ) {
    this.state = settings.embeddings.kind === 'off' ? 'off' : 'loading';
    if (this.state === 'loading') this.groups = new DocumentGroups();
    // Every request to an endpoint adds a listener to this signal.
    setMaxListeners(0, this.stopping.signal);
  }

  onModuleInit(): void {
    const choice = this.settings.embeddings;
    if (choice.kind === 'off') return;
    if (choice.kind === 'endpoint' || !choice.withheld || modelFilesIn(choice.folder)) return void this.start(choice);
    this.state = 'unavailable';
    this.groups = undefined;
    const advice = `Set FRONTDESK_EMBEDDINGS=${DEFAULT_MODEL} to download it`;
    // The demo limits egress on purpose, so there this is not worth a warning.
    const level = this.settings.onlyOrigins ? 'info' : 'warn';
    this.log[level](`Search is lexical: "auto" fetches no embedding model while egress is limited. ${advice}`);
  }

  onModuleDestroy(): void {
    clearInterval(this.pruning);
    this.stopping.abort();
  }

  added(doc: number, capability: Capability): void {
    this.groups?.add(doc, capability);
    if (this.ready && !this.working) void this.work(this.ready.backlog);
  }

  removed(doc: number): void {
    this.groups?.remove(doc);
  }

  /** Embeds a query, and never rejects. A vector that misses the deadline is still cached for the next search. */
  async interpret(text: string, deadline?: Deadline): Promise<QueryEmbedding> {
    if (!this.ready) return { notice: NOTICES[this.state] };
    if (!text.trim()) return {};
    const coming = this.ready.queries.of(text);
    const vector = await (deadline ? within(deadline, coming, 'timeout').catch(() => undefined) : coming);
    return vector ? { closeness: this.ready.index.closenessTo(vector) } : { notice: NOTICES.failed };
  }

  /** Never rejects. */
  async prune(): Promise<void> {
    try {
      await this.ready?.store.prune(this.groups!.hashes(), this.stopping.signal);
    } catch (err) {
      if (!this.stopping.signal.aborted) this.log.warn({ err }, 'Unused embeddings could not be deleted');
    }
  }

  private async start(choice: EndpointSettings | LocalModelSettings): Promise<void> {
    this.log.info('Search is lexical until the embedding model has loaded');
    await this.retry('The embedding model is unavailable, so search is lexical', async () => {
      try {
        this.useModel(await openModel(choice, this.dialler, this.stopping.signal));
      } catch (error) {
        this.state = 'unavailable';
        throw error;
      }
    });
  }

  private useModel({ embedder, id, dimensions, baseline }: Model): void {
    this.stopping.signal.throwIfAborted();
    const groups = this.groups!;
    const index = (groups.index = new VectorIndex(dimensions, baseline));
    const store = new VectorStore(this.database.pool, id);
    const backlog = new Backlog(groups, store, embedder, this.log);
    this.ready = { index, store, backlog, queries: new QueryVectors(embedder, this.log) };
    this.pruning = setInterval(() => void this.prune(), PRUNE_EVERY_MS);
    this.log.info({ model: id, dimensions }, 'The embedding model has loaded');
    void this.work(backlog);
  }

  private async work(backlog: Backlog): Promise<void> {
    this.working = true;
    // Lets the rest of a domain's documents arrive first.
    await Promise.resolve();
    while (!backlog.isEmpty && !this.stopping.signal.aborted) {
      await this.retry('Entries could not be embedded, so they are found by their words only', () => backlog.step());
    }
    this.working = false;
  }

  /** Tries until it succeeds or the service stops. */
  private async retry(warning: string, attempt: () => Promise<void>): Promise<void> {
    const { signal } = this.stopping;
    for (let wait = FIRST_RETRY_MS; !signal.aborted; wait = Math.min(LAST_RETRY_MS, wait * 2)) {
      try {
        return await attempt();
      } catch (error) {
        if (signal.aborted) return;
        const { message, code } = error as NodeJS.ErrnoException;
        this.log.warn({ reason: message || code, retry_seconds: wait / 1000 }, warning);
        await sleep(wait, undefined, { signal }).catch(() => {});
      }
    }
  }
}
