import { walkPages } from '../pages.js';
import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** What teams own and publish to. */
export class DomainsResource extends Resource {
  async list(query: Partial<api.DomainsQuery> = {}): Promise<api.DomainList> {
    return this.requests.call('GET', '/v1/domains', 'domains', { query });
  }

  all(): AsyncGenerator<api.DomainSummary> {
    return walkPages(
      (page) => this.list(page),
      (list) => list.domains,
    );
  }

  async get(orgId: string): Promise<api.DomainDetail> {
    return this.requests.call('GET', route`/v1/domains/${orgId}`, 'entries');
  }

  async create(orgId: string, domain: Partial<api.NewDomain> = {}): Promise<api.DomainSummary> {
    return this.requests.call('PUT', route`/v1/domains/${orgId}`, 'hosts', json(domain));
  }

  async update(orgId: string, settings: api.DomainSettings): Promise<api.DomainSummary> {
    return this.requests.call('PATCH', route`/v1/domains/${orgId}`, 'hosts', json(settings));
  }

  /** Retires the domain. */
  async delete(orgId: string, query: api.RetireQuery = {}): Promise<void> {
    return this.requests.remove(route`/v1/domains/${orgId}`, { query });
  }
}
