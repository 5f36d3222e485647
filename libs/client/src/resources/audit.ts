import { type PageRequest, walkPages } from '../pages.js';
import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

export interface AuditFilter {
  /** One domain's events, which its publishers may list. Only admins may list all. */
  orgId?: string;
  outcome?: api.AuditEvent['outcome'];
}

/** Who did what, and what was refused. */
export class AuditResource extends Resource {
  async list({ orgId, ...query }: AuditFilter & PageRequest = {}): Promise<api.AuditList> {
    return this.requests.call('GET', orgId === undefined ? '/v1/audit' : route`/v1/domains/${orgId}/audit`, 'events', {
      query,
    });
  }

  /** Newest first. */
  all(filter: AuditFilter = {}): AsyncGenerator<api.AuditEvent> {
    return walkPages(
      (page) => this.list({ ...filter, ...page }),
      (list) => list.events,
    );
  }
}
