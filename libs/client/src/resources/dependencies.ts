import type { PageRequest } from '../pages.js';
import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** What domains require of each other. */
export class DependenciesResource extends Resource {
  /** What this domain requires of others, and the state of each. */
  async list(orgId: string): Promise<api.DependencyList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/dependencies`, 'dependencies');
  }

  /** The domains that require something of this one. */
  async listDependents(orgId: string, page: PageRequest = {}): Promise<api.DependentList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/dependents`, 'dependents', { query: page });
  }

  async getGraph(): Promise<api.DependencyGraph> {
    return this.requests.call('GET', '/v1/dependencies', 'edges');
  }
}
