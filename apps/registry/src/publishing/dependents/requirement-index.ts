import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { ADMIN_SCOPE, type Caller } from '#manifest';
import { Catalog } from '../../state/catalog/catalog.js';
import { type Outline, outlineOf, type Outlines } from './outline.js';

const SEES_ALL: Caller = { id: 'requirements', scopes: [ADMIN_SCOPE], groups: [], hasCertificateAndToken: true };
const CACHED_ENTRIES = 300_000;

/** Indexes which domains require which, hidden or not. What a caller is told comes only from `outlinesFor`. */
@Injectable()
export class RequirementIndex {
  private readonly targets = new Map<string, string[]>();
  private readonly sources = new Map<string, Set<string>>();
  private readonly changed = new Set<string>();
  private readonly outlines = new LRUCache<string, Outline | false>({
    maxSize: CACHED_ENTRIES,
    sizeCalculation: (outline) => (outline ? outline.entries.size : 0) + 5,
  });

  constructor(private readonly catalog: Catalog) {
    catalog.onChange((orgId) => this.changed.add(orgId));
  }

  /** The domains that require anything of this one, hidden or not, sorted. */
  requirersOf(orgId: string): string[] {
    this.catchUp();
    return [...(this.sources.get(orgId) ?? [])].toSorted();
  }

  /** The domains that require anything of any other, hidden or not, sorted. */
  requirers(): string[] {
    this.catchUp();
    return [...this.targets.keys()].toSorted();
  }

  /** A lookup for one request. It keeps what it reads, so that an answer larger than the cache reads each view once. */
  outlinesFor(caller: Caller): Outlines {
    const read = new Map<string, Outline | undefined>();
    return (orgId) => {
      if (!read.has(orgId)) read.set(orgId, this.outlineFor(caller, orgId));
      return read.get(orgId);
    };
  }

  private outlineFor(caller: Caller, orgId: string): Outline | undefined {
    const viewKey = this.catalog.viewKey(caller, orgId);
    if (viewKey === undefined) return undefined;
    const key = `${orgId} ${viewKey}`;
    let outline = this.outlines.get(key);
    if (outline === undefined) {
      const view = this.catalog.view(caller, orgId);
      outline = view ? outlineOf(view) : false;
      this.outlines.set(key, outline);
    }
    return outline || undefined;
  }

  private catchUp(): void {
    for (const orgId of this.changed) {
      for (const target of this.targets.get(orgId) ?? []) {
        const sources = this.sources.get(target)!;
        sources.delete(orgId);
        if (sources.size === 0) this.sources.delete(target);
      }
      const view = this.catalog.view(SEES_ALL, orgId);
      const targets = view?.entries.some((entry) => entry.requires) ? [...outlineOf(view).foreign.keys()] : [];
      if (targets.length > 0) this.targets.set(orgId, targets);
      else this.targets.delete(orgId);
      for (const target of targets)
        this.sources.set(target, (this.sources.get(target) ?? new Set<string>()).add(orgId));
    }
    this.changed.clear();
  }
}
