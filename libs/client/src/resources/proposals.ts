import { type PageRequest, walkPages } from '../pages.js';
import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Changes that one team asks of another. `orgId` is the domain that the caller speaks for. */
export class ProposalsResource extends Resource {
  /** Newest first. */
  async list(orgId: string, query: Partial<api.ProposalsQuery> = {}): Promise<api.ProposalList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/proposals`, 'proposals', { query });
  }

  all(orgId: string, filter: Omit<api.ProposalsQuery, keyof PageRequest> = {}): AsyncGenerator<api.ProposalSummary> {
    return walkPages(
      (page) => this.list(orgId, { ...filter, ...page }),
      (list) => list.proposals,
    );
  }

  /** Any domain's proposals that the caller may read: the shared ones, and those that the caller's own domain is party to. */
  async listShared(orgId: string, query: Partial<api.ProposalsQuery> = {}): Promise<api.ProposalList> {
    return this.requests.call('GET', '/v1/proposals', 'proposals', { query: { ...query, org_id: orgId } });
  }

  /** Without an `orgId`, finds any proposal that the caller may read. */
  async get(orgId: string | undefined, id: string): Promise<api.ProposalDetail> {
    const path = orgId === undefined ? route`/v1/proposals/${id}` : route`/v1/domains/${orgId}/proposals/${id}`;
    return this.requests.call('GET', path, 'summary');
  }

  async create(orgId: string, proposal: api.NewProposal): Promise<api.SentProposal> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/proposals`, 'proposal', json(proposal));
  }

  /** The sender withdraws a pending proposal by moving it to `rejected`. */
  async update(orgId: string, id: string, move: api.ProposalMove): Promise<api.ProposalDetail> {
    return this.requests.call('PUT', route`/v1/domains/${orgId}/proposals/${id}/status`, 'summary', json(move));
  }
}
