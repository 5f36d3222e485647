import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Publishes that wait for a second person. */
export class ApprovalsResource extends Resource {
  async list(orgId: string): Promise<api.ApprovalList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/approvals`, 'approvals');
  }

  async get(orgId: string, id: string): Promise<api.ApprovalDetail> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/approvals/${id}`, 'digest');
  }

  async approve(orgId: string, id: string, request: api.ApproveRequest): Promise<api.Publication> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/approvals/${id}/approve`, 'digest', json(request));
  }

  async reject(orgId: string, id: string, request: api.RejectRequest = {}): Promise<api.ApprovalSummary> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/approvals/${id}/reject`, 'digest', json(request));
  }
}
