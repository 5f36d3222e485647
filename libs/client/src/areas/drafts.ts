import { json, Requests } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Drafts, and the approvals that any publish may wait for. */
export class DraftsClient extends Requests {
  async list(orgId: string): Promise<api.DraftList> {
    return this.call('GET', route`/v1/domains/${orgId}/drafts`, 'drafts');
  }

  async get(orgId: string, name: string): Promise<api.DraftDetail> {
    return this.call('GET', draftRoute(orgId, name), 'edits');
  }

  /** Creates the draft, the entry or the tool if there is none. */
  async set(orgId: string, name: string, change: api.DraftChange): Promise<api.DraftDetail> {
    return this.call('PATCH', `${draftRoute(orgId, name)}/entries`, 'edits', json(change));
  }

  async removeEntry(orgId: string, name: string, target: api.DraftTarget): Promise<api.DraftDetail> {
    return this.call('DELETE', `${draftRoute(orgId, name)}/entries`, 'edits', { query: target });
  }

  async discard(orgId: string, name: string, query: api.DiscardQuery = {}): Promise<void> {
    return this.remove(draftRoute(orgId, name), { query });
  }

  async publish(orgId: string, name: string, request: api.DraftPublishRequest = {}): Promise<api.DraftPublication> {
    return this.call('POST', `${draftRoute(orgId, name)}/publish`, 'digest', json(request));
  }

  /** The edits that `library.yaml` may lack, also after the draft was published. */
  async edits(orgId: string, name: string, query: api.PatchQuery = {}): Promise<api.DraftPatch> {
    return this.call('GET', `${draftRoute(orgId, name)}/patch`, 'edits', { query });
  }

  /** This sends the whole file, private entries included. */
  async patch(orgId: string, name: string, request: api.PatchRequest): Promise<api.DraftPatch> {
    return this.call('POST', `${draftRoute(orgId, name)}/patch`, 'edits', json(request));
  }

  async listApprovals(orgId: string): Promise<api.ApprovalList> {
    return this.call('GET', route`/v1/domains/${orgId}/approvals`, 'approvals');
  }

  async getApproval(orgId: string, id: string): Promise<api.ApprovalDetail> {
    return this.call('GET', route`/v1/domains/${orgId}/approvals/${id}`, 'digest');
  }

  async approve(orgId: string, id: string, request: api.ApproveRequest): Promise<api.Publication> {
    return this.call('POST', route`/v1/domains/${orgId}/approvals/${id}/approve`, 'digest', json(request));
  }

  async reject(orgId: string, id: string, request: api.RejectRequest = {}): Promise<api.ApprovalSummary> {
    return this.call('POST', route`/v1/domains/${orgId}/approvals/${id}/reject`, 'digest', json(request));
  }
}

function draftRoute(orgId: string, name: string): string {
  return route`/v1/domains/${orgId}/drafts/${name}`;
}
