/** Turns texts into vectors. */
export interface Embedder {
  /** Differs whenever the vectors would. */
  readonly identity: string;
  /** A query is embedded ahead of any waiting documents. */
  embedQuery(text: string): Promise<Float32Array>;
  /** One vector for each text, which does not depend on the other texts. */
  embedDocuments(texts: string[]): Promise<Float32Array[]>;
}

/** The fault may lie in a text and not in the embedder, so other texts are worth trying. */
export class TextRefused extends Error {}

/** How long a search waits for its vector before it goes on by words alone. */
export const QUERY_DEADLINE_MS = 2000;
