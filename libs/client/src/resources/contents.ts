import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';

/** What is inside an entry: pages, operations, components, packages and text. */
export class ContentsResource extends Resource {
  /** One page of the list of what an entry holds. For the id of a documentation page, lists its sections. */
  async list(query: api.ContentsRequest): Promise<api.ContentList> {
    return this.requests.call('GET', '/v1/contents', 'items', { query });
  }

  /** One page, section, operation, component, package or text. Long text has a `next_cursor`. */
  async get(query: api.ContentRequest): Promise<api.ContentDetail> {
    return this.requests.call('GET', '/v1/content', 'kind', { query });
  }
}
