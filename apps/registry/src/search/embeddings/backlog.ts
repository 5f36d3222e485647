import { joinPassages, passagesOf, quantise, UNRELATED_TEXTS } from '#search';
import type { Logger } from '../../platform/logging/logger.js';
import type { DocumentGroup, DocumentGroups } from './document-groups.js';
import { type Embedder, TextRefused } from './models/embedder.js';
import { PAGE_ROWS, type VectorStore } from './vector-store.js';

const BATCH = 32;

/** Finds vectors for documents in steps: from the database if they are there, and otherwise from the model. */
export class Backlog {
  /** The groups most recently found missing. They go first, so that a publish does not wait behind a whole catalog. */
  private latest: DocumentGroup[] = [];

  constructor(
    private readonly groups: DocumentGroups,
    private readonly store: VectorStore,
    private readonly embedder: Embedder,
    private readonly log: Logger,
  ) {}

  get isEmpty(): boolean {
    return this.groups.notLoaded.size + this.groups.notStored.size === 0;
  }

  /** A step that fails loses nothing, and can be taken again. */
  async step(): Promise<void> {
    const { notLoaded, notStored } = this.groups;
    if (notLoaded.size > 0) {
      this.latest = await this.load(firstOf(notLoaded, PAGE_ROWS));
      for (const group of this.latest) {
        notLoaded.delete(group);
        notStored.add(group);
      }
      return;
    }
    this.latest = this.latest.filter((group) => notStored.has(group));
    // Each replica picks a batch at random and checks the database again, so that replicas share the work.
    const choice = this.latest.length > 0 ? this.latest : firstOf(notStored, PAGE_ROWS);
    const start = Math.floor(Math.random() * Math.ceil(choice.length / BATCH)) * BATCH;
    await this.compute(await this.load(choice.slice(start, start + BATCH)));
  }

  /** Returns those that still need a vector. */
  private async load(batch: DocumentGroup[]): Promise<DocumentGroup[]> {
    const stored = await this.store.load(batch.map(({ hash }) => hash));
    for (const group of batch) if (stored.has(group.hash)) this.groups.fill(group, stored.get(group.hash));
    return batch.filter(({ source }) => source);
  }

  private async compute(wanted: DocumentGroup[]): Promise<void> {
    const batch = wanted.filter(({ source }) => source);
    if (batch.length === 0) return;
    const passages = batch.map(({ source }) => passagesOf(source!));
    let vectors: Float32Array[];
    try {
      vectors = await this.embedder.embedDocuments(passages.flat());
    } catch (error) {
      if (!(error instanceof TextRefused)) throw error;
      return this.isolate(batch, error);
    }
    const codes = passages.map(({ length }) => quantise(joinPassages(vectors.splice(0, length))));
    await this.store.save(new Map(batch.map(({ hash }, index) => [hash, codes[index]!])));
    for (const [index, group] of batch.entries()) this.groups.fill(group, codes[index]);
  }

  /** Splits a refused batch, so that one team's text cannot keep the others' from being embedded. */
  private async isolate(batch: DocumentGroup[], refusal: TextRefused): Promise<void> {
    if (batch.length > 1) {
      await this.compute(batch.slice(0, batch.length >>> 1));
      return this.compute(batch.slice(batch.length >>> 1));
    }
    // Throws if the endpoint refuses everything, and then the text is not to blame.
    await this.embedder.embedDocuments(UNRELATED_TEXTS.slice(0, 1));
    const details = { id: batch[0]!.source?.id, reason: refusal.message };
    this.log.warn(details, 'An entry cannot be embedded, so it is found by its words only');
    this.groups.fill(batch[0]!, undefined);
  }
}

function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}
