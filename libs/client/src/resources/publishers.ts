import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Trusted publishers: the CI jobs that may publish a domain with their OIDC token. */
export class PublishersResource extends Resource {
  async list(orgId: string): Promise<api.TrustedPublisherList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/publishers`, 'publishers');
  }

  /** Adding a rule that the domain already has returns the existing one. */
  async create(orgId: string, rule: api.NewTrustRule): Promise<api.TrustedPublisher> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/publishers`, 'rule', json(rule));
  }

  async delete(orgId: string, id: string): Promise<void> {
    return this.requests.remove(route`/v1/domains/${orgId}/publishers/${id}`);
  }
}
