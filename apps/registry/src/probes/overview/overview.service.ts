import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { type Finding, FINDING_TYPES, type FindingType, type Overview, type OverviewQuery } from '#client/schemas';
import type { Caller, ServerView } from '#manifest';
import { Catalog } from '../../state/catalog/catalog.js';
import { findingsIn } from './findings.js';

interface Health {
  statuses: ServerView['status'][];
  findings: Finding[];
}

/** The health of all that a caller can see, from memory. */
@Injectable()
export class OverviewService {
  /** Cached by view, so that a refresh recomputes only the domains that changed. */
  private readonly known = new LRUCache<string, { health?: Health }>({
    maxSize: 200_000,
    sizeCalculation: ({ health }) => 4 + (health ? health.statuses.length + health.findings.length : 0),
  });

  constructor(private readonly catalog: Catalog) {}

  read(caller: Caller, { type, cursor, limit }: OverviewQuery): Overview {
    const domains = this.catalog.orgIds().flatMap((orgId) => this.healthOf(caller, orgId) ?? []);
    const servers = { up: 0, down: 0, blocked: 0, unknown: 0 };
    const byType: Record<FindingType, Finding[]> = { down: [], blocked: [], drifting: [], deprecated: [] };
    for (const { statuses, findings } of domains) {
      for (const status of statuses) servers[status]++;
      for (const finding of findings) byType[finding.type].push(finding);
    }

    const listed = type ? byType[type] : FINDING_TYPES.flatMap((each) => byType[each]);
    const start = Number(cursor ?? 0);
    return {
      domains: domains.length,
      servers,
      totals: Object.fromEntries(FINDING_TYPES.map((each) => [each, byType[each].length])) as Overview['totals'],
      findings: listed.slice(start, start + limit),
      next_cursor: start + limit < listed.length ? String(start + limit) : undefined,
    };
  }

  private healthOf(caller: Caller, orgId: string): Health | undefined {
    const key = `${orgId} ${this.catalog.viewKey(caller, orgId)}`;
    const known = this.known.get(key);
    if (known) return known.health;
    const view = this.catalog.view(caller, orgId);
    const health = view && {
      statuses: view.entries.flatMap((entry) => (entry.kind === 'server' ? entry.status : [])),
      findings: findingsIn(view),
    };
    this.known.set(key, { health });
    return health;
  }
}
