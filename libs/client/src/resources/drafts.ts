import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Edits to a domain that are not published yet. */
export class DraftsResource extends Resource {
  async list(orgId: string): Promise<api.DraftList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/drafts`, 'drafts');
  }

  async get(orgId: string, name: string): Promise<api.DraftDetail> {
    return this.requests.call('GET', draftRoute(orgId, name), 'edits');
  }

  /** Creates the draft, the entry or the tool if there is none. */
  async update(orgId: string, name: string, change: api.DraftChange): Promise<api.DraftDetail> {
    return this.requests.call('PATCH', `${draftRoute(orgId, name)}/entries`, 'edits', json(change));
  }

  async deleteEntry(orgId: string, name: string, target: api.DraftTarget): Promise<api.DraftDetail> {
    return this.requests.call('DELETE', `${draftRoute(orgId, name)}/entries`, 'edits', { query: target });
  }

  /** Discards the draft. */
  async delete(orgId: string, name: string, query: api.DiscardQuery = {}): Promise<void> {
    return this.requests.remove(draftRoute(orgId, name), { query });
  }

  async publish(orgId: string, name: string, request: api.DraftPublishRequest = {}): Promise<api.DraftPublication> {
    return this.requests.call('POST', `${draftRoute(orgId, name)}/publish`, 'digest', json(request));
  }

  /** The edits that `library.yaml` may lack, also after the draft was published. */
  async getPatch(orgId: string, name: string, query: api.PatchQuery = {}): Promise<api.DraftPatch> {
    return this.requests.call('GET', `${draftRoute(orgId, name)}/patch`, 'edits', { query });
  }

  /** Applies the draft's edits to a `library.yaml`. The whole file is sent, private entries included. */
  async applyPatch(orgId: string, name: string, request: api.PatchRequest): Promise<api.DraftPatch> {
    return this.requests.call('POST', `${draftRoute(orgId, name)}/patch`, 'edits', json(request));
  }
}

function draftRoute(orgId: string, name: string): string {
  return route`/v1/domains/${orgId}/drafts/${name}`;
}
