import { Requests } from '../requests.js';
import type { DependencyGraph, DependencyList, DependentList } from '../schemas/index.js';

export class DependenciesClient extends Requests {
  /** The domains that require something of this one. */
  dependentsOf(orgId: string, page: { cursor?: string; limit?: number } = {}): Promise<DependentList> {
    return this.call('GET', `/v1/domains/${encodeURIComponent(orgId)}/dependents`, 'dependents', { query: page });
  }

  /** What this domain requires of others, and the state of each. */
  dependenciesOf(orgId: string): Promise<DependencyList> {
    return this.call('GET', `/v1/domains/${encodeURIComponent(orgId)}/dependencies`, 'dependencies');
  }

  graph(): Promise<DependencyGraph> {
    return this.call('GET', '/v1/dependencies', 'edges');
  }
}
