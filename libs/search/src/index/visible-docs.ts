import { LRUCache } from 'lru-cache';
import { type Caller, rightsKeyOf } from '#manifest';
import { DocSet } from '../doc-set.js';
import type { Documents } from './documents.js';
import type { Editions } from './domain-docs.js';
import { FIELDS } from './fields.js';
import type { DocList } from './postings.js';

const MAX_SIGHTS = 256;
/** A shorter list is counted each time, so that few counts are kept. */
const SHORTEST_REMEMBERED = 1000;
/** A sight that has missed more changes than this is dropped, since it is as quick to make it anew. */
const MAX_STALE_DOMAINS = 1000;

/** The documents that one caller can see, and the statistics of just those, so that nothing hidden moves a score. */
export class Sight {
  readonly docs = new DocSet();
  size = 0;
  /** The domains whose documents have yet to be added. */
  readonly stale = new Set<string>();
  private readonly lengthSums = new Float64Array(FIELDS.length);
  private readonly holders = new Float64Array(FIELDS.length);
  private readonly counts = new Map<DocList, number>();

  constructor(private readonly documents: Documents) {}

  /** Among the documents that have the field at all. */
  averageLength(field: number): number {
    return this.lengthSums[field]! / this.holders[field]! || 1;
  }

  /** How many of a list's documents are in sight. */
  countIn(list: DocList): number {
    let count = this.counts.get(list);
    if (count !== undefined) return count;
    const { docs, length } = list;
    const visible = this.docs.wordsFor(this.documents.capacity);
    count = 0;
    for (let at = 0; at < length; at++) count += (visible[docs[at]! >>> 5]! >>> docs[at]!) & 1;
    if (length >= SHORTEST_REMEMBERED) this.counts.set(list, count);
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
      if (length > 0) this.holders[field]! += sign;
    }
  }
}

/** The sights of recent callers. Those with the same rights share one. */
export class Sights {
  private readonly recent = new LRUCache<string, Sight>({ max: MAX_SIGHTS });

  constructor(
    private readonly documents: Documents,
    private readonly editions: Editions,
  ) {}

  of(caller: Caller): Sight {
    const rights = rightsKeyOf(caller);
    const known = this.recent.get(rights);
    const sight = known ?? new Sight(this.documents);
    for (const orgId of known?.stale ?? this.editions.orgIds()) {
      for (const doc of this.editions.docsFor(caller, orgId)) sight.add(doc);
    }
    sight.stale.clear();
    this.recent.set(rights, sight);
    return sight;
  }

  /** Before a domain's documents change. */
  forget(orgId: string): void {
    const docs = this.editions.docsOf(orgId);
    for (const [rights, sight] of Array.from(this.recent.entries())) {
      if (sight.stale.add(orgId).size > MAX_STALE_DOMAINS) this.recent.delete(rights);
      else for (const doc of docs) sight.delete(doc);
    }
  }
}
