import { type PageRequest, walkPages } from '../pages.js';
import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** What the probes found, for each server. */
export class StatusesResource extends Resource {
  async list(page: PageRequest = {}): Promise<api.StatusList> {
    return this.requests.call('GET', '/v1/status', 'servers', { query: page });
  }

  all(): AsyncGenerator<api.ServerStatus> {
    return walkPages(
      (page) => this.list(page),
      (list) => list.servers,
    );
  }

  /** The statuses of one domain's servers. */
  async get(orgId: string): Promise<api.StatusList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/status`, 'servers');
  }

  /** Probes the domain's servers, and resolves once they have answered or timed out. */
  async refresh(orgId: string, query: api.RefreshQuery = {}): Promise<api.StatusList> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/refresh`, 'servers', { query });
  }
}
