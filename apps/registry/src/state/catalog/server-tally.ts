import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { currentFor, type ServerStatus } from '#manifest';
import { CatalogStore } from './catalog-store.js';

/** After a full load every domain is stale, and reads must not wait for all of them. */
const DOMAINS_AT_ONCE = 1000;

/** How many servers have each status. A count looks only at the domains that changed since the last. */
@Injectable()
export class ServerTally {
  private readonly totals: Record<ServerStatus, number> = { unknown: 0, up: 0, down: 0, blocked: 0 };
  private readonly counted = new Map<string, ServerStatus[]>();
  private readonly stale = new Set<string>();

  constructor(private readonly catalog: CatalogStore) {
    catalog.onChange((orgId) => this.stale.add(orgId));
  }

  async count(): Promise<Record<ServerStatus, number>> {
    let done = 0;
    for (const orgId of this.stale) {
      this.stale.delete(orgId);
      this.recount(orgId);
      if (++done % DOMAINS_AT_ONCE === 0) await setImmediate();
    }
    return { ...this.totals };
  }

  private recount(orgId: string): void {
    const statuses = (this.catalog.probedServersOf(orgId)?.servers ?? []).map(
      (server) => currentFor(server, this.catalog.observationOf(orgId, server.name))?.status ?? 'unknown',
    );
    for (const status of this.counted.get(orgId) ?? []) this.totals[status]--;
    for (const status of statuses) this.totals[status]++;
    if (statuses.length > 0) this.counted.set(orgId, statuses);
    else this.counted.delete(orgId);
  }
}
