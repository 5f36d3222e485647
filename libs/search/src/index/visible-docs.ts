import { LRUCache } from 'lru-cache';
import { type Caller, rightsKeyOf } from '#manifest';
import { DocSet } from '../doc-set.js';
import type { Documents } from './documents.js';
import type { DomainDocs } from './domain-docs.js';
import { FIELDS } from './fields.js';
import type { DocList } from './postings.js';

const MAX_AUDIENCES = 256;
/** Counts of shorter lists are not cached, which keeps the cache small. */
const MIN_CACHED_LENGTH = 1000;
/** A visible set with more stale domains than this is dropped, since rebuilding it is as quick as updating it. */
const MAX_STALE_DOMAINS = 1000;

/** The documents that one caller can see, and the statistics of just those, so that nothing hidden moves a score. */
export class VisibleDocs {
  readonly docs = new DocSet();
  size = 0;
  /** The domains whose documents have yet to be added. */
  readonly stale = new Set<string>();
  private readonly lengthSums = new Float64Array(FIELDS.length);
  private readonly docsWithField = new Float64Array(FIELDS.length);
  private readonly counts = new Map<DocList, number>();

  constructor(private readonly documents: Documents) {}

  /** The field's average length among the visible documents that have it. */
  averageLength(field: number): number {
    return this.lengthSums[field]! / this.docsWithField[field]! || 1;
  }

  /** How many of a list's documents are visible. */
  countIn(list: DocList): number {
    let count = this.counts.get(list);
    if (count !== undefined) return count;
    const { docs, length } = list;
    const visible = this.docs.wordsFor(this.documents.capacity);
    count = 0;
    for (let at = 0; at < length; at++) count += (visible[docs[at]! >>> 5]! >>> docs[at]!) & 1;
    if (length >= MIN_CACHED_LENGTH) this.counts.set(list, count);
    return count;
  }

  add(doc: number): void {
    if (this.docs.has(doc)) return;
    this.docs.add(doc);
    this.tally(doc, 1);
  }

  delete(doc: number): void {
    if (!this.docs.has(doc)) return;
    this.docs.delete(doc);
    this.tally(doc, -1);
  }

  private tally(doc: number, sign: number): void {
    this.size += sign;
    if (this.counts.size > 0) this.counts.clear();
    for (let field = 0; field < FIELDS.length; field++) {
      const length = this.documents.lengths[doc * FIELDS.length + field]!;
      this.lengthSums[field]! += sign * length;
      if (length > 0) this.docsWithField[field]! += sign;
    }
  }
}

/** The visible documents of recent callers. Callers with the same rights share one set. */
export class VisibleDocsCache {
  private readonly recent = new LRUCache<string, VisibleDocs>({ max: MAX_AUDIENCES });

  constructor(
    private readonly documents: Documents,
    private readonly domainDocs: DomainDocs,
  ) {}

  of(caller: Caller): VisibleDocs {
    const rights = rightsKeyOf(caller);
    const known = this.recent.get(rights);
    const visibleDocs = known ?? new VisibleDocs(this.documents);
    for (const orgId of known?.stale ?? this.domainDocs.orgIds()) {
      for (const doc of this.domainDocs.docsFor(caller, orgId)) visibleDocs.add(doc);
    }
    visibleDocs.stale.clear();
    this.recent.set(rights, visibleDocs);
    return visibleDocs;
  }

  /** Takes a domain's documents out of every set. Call it before they change. */
  forget(orgId: string): void {
    const docs = this.domainDocs.docsOf(orgId);
    for (const [rights, visibleDocs] of Array.from(this.recent.entries())) {
      if (visibleDocs.stale.add(orgId).size > MAX_STALE_DOMAINS) this.recent.delete(rights);
      else for (const doc of docs) visibleDocs.delete(doc);
    }
  }
}
