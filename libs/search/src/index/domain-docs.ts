import { isDeepStrictEqual } from 'node:util';
import { ADMIN_SCOPE, ANONYMOUS, type Caller, type Capability, capabilitiesOf, READ_SCOPE, type View } from '#manifest';
import type { DocumentListener } from '../meaning/types.js';
import type { Documents } from './documents.js';
import { finish, type Steps } from './steps.js';

/** What search needs of the catalog: each caller's view of a domain. */
export interface Views {
  view(caller: Caller, orgId: string): View | undefined;
  /** A key that two callers share only if they get the same view. Undefined if the domain has published nothing. */
  viewKey(caller: Caller, orgId: string): string | undefined;
}

/** These callers' views are indexed ahead of the first search. Together they cover nearly every document. */
const COMMON_AUDIENCES: Caller[] = [
  ANONYMOUS,
  { id: 'reader', scopes: [READ_SCOPE], groups: [] },
  { id: 'owner', scopes: [ADMIN_SCOPE], groups: [], hasCertificateAndToken: true },
];
const MAX_VIEWS_PER_DOMAIN = 64;
const DOCUMENTS_PER_STEP = 50;

interface IndexedDomain {
  docs: number[];
  byViewKey: Map<string, number[]>;
}

/**
 * Each domain's documents, listed for each view of that domain. Documents are made from views alone, so search needs no
 * visibility rule of its own. Views share a document wherever they show exactly the same.
 */
export class DomainDocs {
  private readonly domains = new Map<string, IndexedDomain>();

  constructor(
    private readonly views: Views,
    private readonly documents: Documents,
    private readonly listener?: DocumentListener,
  ) {}

  orgIds(): Iterable<string> {
    return this.domains.keys();
  }

  /** The domain's documents in all of its views. */
  docsOf(orgId: string): readonly number[] {
    return this.domains.get(orgId)?.docs ?? [];
  }

  docsFor(caller: Caller, orgId: string): readonly number[] {
    const domain = this.domains.get(orgId);
    return domain ? finish(this.indexView(domain, caller, orgId)) : [];
  }

  /** Indexes the domain again, and keeps the documents that have not changed. */
  *refresh(orgId: string): Steps {
    const before = this.docsOf(orgId);
    const domain: IndexedDomain = { docs: [], byViewKey: new Map() };
    const known = this.byId(before);
    for (const caller of COMMON_AUDIENCES) yield* this.indexView(domain, caller, orgId, known);
    if (domain.docs.length > 0) this.domains.set(orgId, domain);
    else this.domains.delete(orgId);

    const kept = new Set(domain.docs);
    for (const doc of before) {
      if (kept.has(doc)) continue;
      this.documents.remove(doc);
      this.listener?.removed(doc);
    }
    this.documents.sweepIfDue();
  }

  private *indexView(
    domain: IndexedDomain,
    caller: Caller,
    orgId: string,
    known?: Map<string, number[]>,
  ): Steps<number[]> {
    const key = this.views.viewKey(caller, orgId);
    if (key === undefined) return [];
    let docs = domain.byViewKey.get(key);
    if (docs) return docs;

    const view = this.views.view(caller, orgId);
    const candidates = known ?? this.byId(domain.docs);
    const capabilities = view ? capabilitiesOf(view) : [];
    docs = Array.from({ length: capabilities.length });
    for (const [at, capability] of capabilities.entries()) {
      docs[at] = this.docOf(capability, candidates);
      if ((at + 1) % DOCUMENTS_PER_STEP === 0) yield;
    }
    const all = new Set([...domain.docs, ...docs]);
    if (all.size > domain.docs.length) domain.docs = [...all];
    // Most audiences see everything, and can share one list.
    if (docs.length === all.size) docs = domain.docs;
    if (domain.byViewKey.size < MAX_VIEWS_PER_DOMAIN) domain.byViewKey.set(key, docs);
    return docs;
  }

  private docOf(capability: Capability, known: Map<string, number[]>): number {
    const variants = known.get(capability.id) ?? [];
    let doc = variants.find((variant) => isIndexedAlike(this.documents.get(variant), capability));
    if (doc === undefined) {
      doc = this.documents.add(capability);
      known.set(capability.id, [...variants, doc]);
      this.listener?.added(doc, capability);
    } else this.documents.replace(doc, capability);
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

/** Ignores `origin`, which is not searched and changes for a whole domain whenever one of its entries does. */
function isIndexedAlike(known: Capability, next: Capability): boolean {
  return isDeepStrictEqual(known.origin && next.origin ? { ...known, origin: next.origin } : known, next);
}
