import { isDeepStrictEqual } from 'node:util';
import { ADMIN_SCOPE, ANONYMOUS, type Caller, type Capability, capabilitiesOf, READ_SCOPE, type View } from '#manifest';
import type { DocumentListener } from '../meaning/types.js';
import type { Documents } from './documents.js';
import { finish, type Steps } from './steps.js';

/** The catalog, as far as search may know it. */
export interface Views {
  view(caller: Caller, orgId: string): View | undefined;
  /** Two callers share it only if they get the same view. Undefined if the domain has published nothing. */
  viewKey(caller: Caller, orgId: string): string | undefined;
}

/** Between them they see nearly every document that anyone will, so those are ready before the first search. */
const USUAL_CALLERS: Caller[] = [
  ANONYMOUS,
  { id: 'reader', scopes: [READ_SCOPE], groups: [] },
  { id: 'owner', scopes: [ADMIN_SCOPE], groups: [], hasCertificateAndToken: true },
];
const MAX_EDITIONS_PER_DOMAIN = 64;
const DOCUMENTS_PER_STEP = 50;

interface Shelf {
  docs: number[];
  byViewKey: Map<string, number[]>;
}

/**
 * A domain's edition is the list of documents in one audience's view of it. Documents are made from views alone, so
 * search has no visibility rule of its own. Audiences share a document wherever they see exactly the same.
 */
export class Editions {
  private readonly shelves = new Map<string, Shelf>();

  constructor(
    private readonly views: Views,
    private readonly documents: Documents,
    private readonly listener?: DocumentListener,
  ) {}

  orgIds(): Iterable<string> {
    return this.shelves.keys();
  }

  /** Those of every audience. */
  docsOf(orgId: string): readonly number[] {
    return this.shelves.get(orgId)?.docs ?? [];
  }

  docsFor(caller: Caller, orgId: string): readonly number[] {
    const shelf = this.shelves.get(orgId);
    return shelf ? finish(this.edition(shelf, caller, orgId)) : [];
  }

  /** Keeps the documents that have not changed. */
  *refresh(orgId: string): Steps {
    const before = this.docsOf(orgId);
    const shelf: Shelf = { docs: [], byViewKey: new Map() };
    const known = this.byId(before);
    for (const caller of USUAL_CALLERS) yield* this.edition(shelf, caller, orgId, known);
    if (shelf.docs.length > 0) this.shelves.set(orgId, shelf);
    else this.shelves.delete(orgId);

    const kept = new Set(shelf.docs);
    for (const doc of before) {
      if (kept.has(doc)) continue;
      this.documents.remove(doc);
      this.listener?.removed(doc);
    }
    this.documents.sweepIfDue();
  }

  private *edition(shelf: Shelf, caller: Caller, orgId: string, known?: Map<string, number[]>): Steps<number[]> {
    const key = this.views.viewKey(caller, orgId);
    if (key === undefined) return [];
    let docs = shelf.byViewKey.get(key);
    if (docs) return docs;

    const view = this.views.view(caller, orgId);
    const candidates = known ?? this.byId(shelf.docs);
    const capabilities = view ? capabilitiesOf(view) : [];
    docs = Array.from({ length: capabilities.length });
    for (const [at, capability] of capabilities.entries()) {
      docs[at] = this.docOf(capability, candidates);
      if ((at + 1) % DOCUMENTS_PER_STEP === 0) yield;
    }
    const all = new Set([...shelf.docs, ...docs]);
    if (all.size > shelf.docs.length) shelf.docs = [...all];
    // Most audiences see everything, and can share one list.
    if (docs.length === all.size) docs = shelf.docs;
    if (shelf.byViewKey.size < MAX_EDITIONS_PER_DOMAIN) shelf.byViewKey.set(key, docs);
    return docs;
  }

  private docOf(capability: Capability, known: Map<string, number[]>): number {
    const variants = known.get(capability.id) ?? [];
    let doc = variants.find((variant) => isIndexedAlike(this.documents.get(variant), capability));
    if (doc === undefined) {
      doc = this.documents.add(capability);
      known.set(capability.id, [...variants, doc]);
      this.listener?.added(doc, capability);
    } else this.documents.renew(doc, capability);
    return doc;
  }

  private byId(docs: readonly number[]): Map<string, number[]> {
    const known = new Map<string, number[]>();
    for (const doc of docs) {
      const { id } = this.documents.get(doc);
      known.set(id, [...(known.get(id) ?? []), doc]);
    }
    return known;
  }
}

/** An origin is not searched, and it changes for a whole domain with each change to one entry. */
function isIndexedAlike(known: Capability, next: Capability): boolean {
  return isDeepStrictEqual(known.origin && next.origin ? { ...known, origin: next.origin } : known, next);
}
