import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { ChangeEvent } from '#client/schemas';
import { ADMIN_SCOPE, type Caller, hasScope, referenceOf } from '#manifest';
import type { Deprecated } from '../../publishing/dependents/deprecations.js';
import { sawRetiredDomain } from '../../publishing/domains/retirement.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { type LoggedChange, orgIdOf, parseServerSubject } from '../../state/change-log/change.js';
import { dependencyEventData, type VisibleEntries } from './dependency-event-data.js';
import { deprecationData, driftData, memberEventData, type EventData, statusData } from './event-data.js';
import { domainsOf } from './event-domains.js';
import { LogReader } from './log-reader.js';

const CACHED_ENTRIES = 50_000;
const FOR_MEMBERS = new Set(['proposal.changed', 'conversation.changed', 'approval.changed']);

/** The only way from the change log to a receiver. It filters by what the receiver may see now, not at the time. */
@Injectable()
export class EventFilter {
  private readonly views = new LRUCache<string, VisibleEntries>({
    max: 1000,
    maxSize: CACHED_ENTRIES,
    sizeCalculation: (entries) => (entries ? entries.size : 0) + 1,
  });

  constructor(
    private readonly catalog: Catalog,
    private readonly log: LogReader,
  ) {}

  eventFor(caller: Caller, change: LoggedChange): ChangeEvent | undefined {
    const eventData = this.dataFor(caller, change);
    if (!eventData) return undefined;
    // `org_id` is always a string, because receivers written before peer events existed rely on that.
    const data = { org_id: domainsOf(change)[0] ?? '', ...eventData };
    return { id: change.id, type: change.type, timestamp: change.createdAt.toISOString(), data } as ChangeEvent;
  }

  private dataFor(caller: Caller, change: LoggedChange): EventData | undefined {
    const { type, subject, data } = change;
    if (type === 'domain.retired') return sawRetiredDomain(caller, change) ? {} : undefined;
    if (type.startsWith('dependency.')) return dependencyEventData(caller, change, (id) => this.entriesFor(caller, id));
    if (FOR_MEMBERS.has(type)) {
      // A retired org id may have gone to another team.
      const speaksFor = (id: string): boolean =>
        this.catalog.speaksFor(caller, id) && !this.log.wasRetiredSince(change, id);
      return domainsOf(change).some(speaksFor) ? memberEventData(change) : undefined;
    }
    if (type === 'peer.status') {
      return hasScope(caller, ADMIN_SCOPE) ? { peer: subject, status: (data as { status: string }).status } : undefined;
    }

    const orgId = orgIdOf(change);
    const entries = this.entriesFor(caller, orgId);
    if (!entries) return undefined;
    if (type === 'domain.published') return { revision: (data as { revision: number }).revision };
    if (type === 'entry.deprecated') {
      const { reference, tool } = data as Deprecated;
      return deprecationData(entries.get(reference), tool);
    }

    const server = entries.get(`mcp:${parseServerSubject(subject).server}`);
    if (server?.kind !== 'server') return undefined;
    if (type === 'server.status') return statusData(server, change);
    return type === 'server.drift' ? driftData(caller, server, change) : undefined;
  }

  /** Cached, so that a thousand streams with the same rights cost one view. */
  private entriesFor(caller: Caller, orgId: string): VisibleEntries {
    // The log covers local domains only. A peer's domain that has a retired domain's id must not be used for it.
    const key = this.catalog.isPublished(orgId) ? this.catalog.viewKey(caller, orgId) : undefined;
    if (key === undefined) return false;
    let entries = this.views.get(key);
    if (entries === undefined) {
      const view = this.catalog.view(caller, orgId);
      entries = view ? new Map(view.entries.map((entry) => [referenceOf(entry), entry])) : false;
      this.views.set(key, entries);
    }
    return entries;
  }
}
