import { hash as digest } from 'node:crypto';
import type { Capability } from '#manifest';
import { passagesOf, type VectorIndex } from '#search';

/** Documents with the same text. They share a vector. */
export interface DocumentGroup {
  hash: string;
  docs: number[];
  /** What to embed. It is dropped once there is a vector. */
  source?: Capability;
}

export function contentHashOf(capability: Capability): string {
  return digest('sha256', JSON.stringify(passagesOf(capability)), 'buffer').toString('base64url', 0, 18);
}

/** The indexed documents grouped by their text, and the groups that still lack a vector. */
export class DocumentGroups {
  private readonly byHash = new Map<string, DocumentGroup>();
  private readonly byDoc: (DocumentGroup | undefined)[] = [];
  /** Groups whose vector has not been looked for in the database. */
  readonly notLoaded = new Set<DocumentGroup>();
  /** Groups whose vector was not in the database. */
  readonly notStored = new Set<DocumentGroup>();
  /** Set once the model is known, and before the first `fill`. */
  index?: VectorIndex;

  add(doc: number, source: Capability): void {
    const hash = contentHashOf(source);
    let group = this.byHash.get(hash);
    if (group) {
      group.docs.push(doc);
    } else {
      group = { hash, docs: [doc], source };
      this.byHash.set(hash, group);
      this.notLoaded.add(group);
    }
    this.byDoc[doc] = group;
    const code = this.index?.get(group.docs[0]!);
    if (code) this.index?.set(doc, code);
  }

  remove(doc: number): void {
    const group = this.byDoc[doc];
    if (!group) return;
    this.byDoc[doc] = undefined;
    this.index?.delete(doc);
    group.docs = group.docs.filter((other) => other !== doc);
    if (group.docs.length > 0) return;
    this.byHash.delete(group.hash);
    this.fill(group, undefined);
  }

  /** Gives a group its vector. Without one, its documents are found by their words alone. */
  fill(group: DocumentGroup, code: Int8Array | undefined): void {
    group.source = undefined;
    this.notLoaded.delete(group);
    this.notStored.delete(group);
    if (code) for (const doc of group.docs) this.index?.set(doc, code);
  }

  hashes(): string[] {
    return [...this.byHash.keys()];
  }
}
