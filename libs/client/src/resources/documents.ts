import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Discovery documents. */
export class DocumentsResource extends Resource {
  /** The discovery documents that the domain has for this caller. */
  async list(orgId: string): Promise<api.DocumentList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/documents`, 'documents');
  }
}
