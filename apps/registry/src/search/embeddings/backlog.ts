import { joinPassages, passagesOf, quantise, UNRELATED_TEXTS } from '#search';
import type { Logger } from '../../platform/logging/logger.js';
import type { Content, Contents } from './document-groups.js';
import { type Embedder, TextRefused } from './models/embedder.js';
import { PAGE_ROWS, type VectorStore } from './vector-store.js';

const BATCH = 32;

/** Gets documents their vectors, a step at a time: from the database if they are there, and else from the model. */
export class Backlog {
  /** What was last found missing. It goes first, so that a publish does not wait behind a whole catalog. */
  private latest: Content[] = [];

  constructor(
    private readonly contents: Contents,
    private readonly store: VectorStore,
    private readonly embedder: Embedder,
    private readonly log: Logger,
  ) {}

  get isEmpty(): boolean {
    return this.contents.unseen.size + this.contents.unstored.size === 0;
  }

  /** A step that fails loses nothing, and can be taken again. */
  async step(): Promise<void> {
    const { unseen, unstored } = this.contents;
    if (unseen.size > 0) {
      this.latest = await this.load(firstOf(unseen, PAGE_ROWS));
      for (const content of this.latest) {
        unseen.delete(content);
        unstored.add(content);
      }
      return;
    }
    this.latest = this.latest.filter((content) => unstored.has(content));
    // Replicas pick at random and look again, so that they share the work instead of each doing all of it.
    const choice = this.latest.length > 0 ? this.latest : firstOf(unstored, PAGE_ROWS);
    const start = Math.floor(Math.random() * Math.ceil(choice.length / BATCH)) * BATCH;
    await this.compute(await this.load(choice.slice(start, start + BATCH)));
  }

  /** Returns those that still need a vector. */
  private async load(batch: Content[]): Promise<Content[]> {
    const stored = await this.store.load(batch.map(({ hash }) => hash));
    for (const content of batch) if (stored.has(content.hash)) this.contents.fill(content, stored.get(content.hash));
    return batch.filter(({ source }) => source);
  }

  private async compute(wanted: Content[]): Promise<void> {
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
    for (const [index, content] of batch.entries()) this.contents.fill(content, codes[index]);
  }

  /** One team's text must not keep the others' from being embedded. */
  private async isolate(batch: Content[], refusal: TextRefused): Promise<void> {
    if (batch.length > 1) {
      await this.compute(batch.slice(0, batch.length >>> 1));
      return this.compute(batch.slice(batch.length >>> 1));
    }
    // Throws if the endpoint refuses everything, and then the text is not to blame.
    await this.embedder.embedDocuments(UNRELATED_TEXTS.slice(0, 1));
    const details = { id: batch[0]!.source?.id, reason: refusal.message };
    this.log.warn(details, 'An entry cannot be embedded, so it is found by its words only');
    this.contents.fill(batch[0]!, undefined);
  }
}

function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}
