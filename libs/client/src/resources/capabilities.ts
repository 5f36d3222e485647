import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';

/** Everything that search finds: domains, servers, tools, skills and the other entries. */
export class CapabilitiesResource extends Resource {
  async search(query: api.SearchRequest): Promise<api.SearchResults> {
    return this.requests.call('GET', '/v1/search', 'results', { query });
  }

  /** Takes the `id` of a search result. */
  async get(id: string): Promise<api.CapabilityDetail> {
    return this.requests.call('GET', '/v1/capabilities', 'kind', { query: { id } });
  }
}
