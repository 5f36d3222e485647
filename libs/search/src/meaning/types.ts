import type { Capability } from '#manifest';
import type { DocSet } from '../doc-set.js';

export interface Scored {
  doc: number;
  score: number;
}

/** How close documents are to one query: about 0 if unrelated, and 1 if they mean the same. */
export interface Closeness {
  /** The closest of those allowed, closest first, with any that tie with the last. */
  nearest(allowed: DocSet, count: number): Scored[];
  /** Undefined while the document has no vector. */
  of(doc: number): number | undefined;
  /** Whether every one of these has a vector. */
  covers(docs: DocSet): boolean;
}

/** Is told of each document that enters or leaves the index. The numbers of removed documents are reused. */
export interface DocumentListener {
  added(doc: number, capability: Capability): void;
  removed(doc: number): void;
}
