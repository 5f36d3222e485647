import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';

/** What is down, blocked, drifting or deprecated, with counts. */
export class OverviewResource extends Resource {
  async get(query: Partial<api.OverviewQuery> = {}): Promise<api.Overview> {
    return this.requests.call('GET', '/v1/overview', 'findings', { query });
  }
}
