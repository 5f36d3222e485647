import { hash as digest } from 'node:crypto';
import type { Capability } from '#manifest';
import { passagesOf, type VectorIndex } from '#search';

/** What one or more documents say. They share a vector. */
export interface Content {
  hash: string;
  docs: number[];
  /** What to make the vector from, for as long as there is none. */
  source?: Capability;
}

export function contentHashOf(capability: Capability): string {
  return digest('sha256', JSON.stringify(passagesOf(capability)), 'buffer').toString('base64url', 0, 18);
}

/** The indexed documents, grouped by what they say, and which of them still lack a vector. */
export class Contents {
  private readonly byHash = new Map<string, Content>();
  private readonly byDoc: (Content | undefined)[] = [];
  /** Contents whose vector has not been looked for in the database. */
  readonly unseen = new Set<Content>();
  /** Contents whose vector was not there. */
  readonly unstored = new Set<Content>();
  /** Set once the model is known, and before the first `fill`. */
  index?: VectorIndex;

  add(doc: number, source: Capability): void {
    const hash = contentHashOf(source);
    let content = this.byHash.get(hash);
    if (content) {
      content.docs.push(doc);
    } else {
      content = { hash, docs: [doc], source };
      this.byHash.set(hash, content);
      this.unseen.add(content);
    }
    this.byDoc[doc] = content;
    const code = this.index?.get(content.docs[0]!);
    if (code) this.index?.set(doc, code);
  }

  remove(doc: number): void {
    const content = this.byDoc[doc];
    if (!content) return;
    this.byDoc[doc] = undefined;
    this.index?.delete(doc);
    content.docs = content.docs.filter((other) => other !== doc);
    if (content.docs.length > 0) return;
    this.byHash.delete(content.hash);
    this.fill(content, undefined);
  }

  /** Ends the wait for a vector. Without one, the documents are found by their words alone. */
  fill(content: Content, code: Int8Array | undefined): void {
    content.source = undefined;
    this.unseen.delete(content);
    this.unstored.delete(content);
    if (code) for (const doc of content.docs) this.index?.set(doc, code);
  }

  hashes(): string[] {
    return [...this.byHash.keys()];
  }
}
