import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** The host names that a domain may be served at. */
export class HostsResource extends Resource {
  async grant(orgId: string, host: string): Promise<api.DomainSummary> {
    return this.requests.call('PUT', route`/v1/domains/${orgId}/hosts/${host}`, 'hosts');
  }

  async revoke(orgId: string, host: string): Promise<api.DomainSummary> {
    return this.requests.call('DELETE', route`/v1/domains/${orgId}/hosts/${host}`, 'hosts');
  }
}
