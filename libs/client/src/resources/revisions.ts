import { type PageRequest, walkPages } from '../pages.js';
import { json, raw, Resource, type Upload } from '../requests.js';
import type * as api from '../schemas/index.js';
import { type RequestParts, route } from '../transport.js';

export interface Precondition {
  /** The revision that must be live for the write to go ahead; 0 if none may be. */
  ifMatch?: number;
}

/** A domain's history. Each publish or rollback that changes something adds a revision. */
export class RevisionsResource extends Resource {
  async list(orgId: string, page: PageRequest = {}): Promise<api.RevisionList> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/revisions`, 'revisions', { query: page });
  }

  /** Newest first. */
  all(orgId: string): AsyncGenerator<api.RevisionSummary> {
    return walkPages(
      (page) => this.list(orgId, page),
      (list) => list.revisions,
    );
  }

  async get(orgId: string, revision: number): Promise<api.RevisionDetail> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/revisions/${revision}`, 'manifest');
  }

  async publish(
    orgId: string,
    upload: Upload,
    { ifMatch, ...query }: api.PublishQuery & Precondition = {},
  ): Promise<api.Publication> {
    return this.requests.call(
      'PUT',
      route`/v1/domains/${orgId}/manifest`,
      'digest',
      withIfMatch({ ...raw(upload), query }, ifMatch),
    );
  }

  async rollback(orgId: string, { ifMatch, ...request }: api.RollbackRequest & Precondition): Promise<api.Publication> {
    return this.requests.call(
      'POST',
      route`/v1/domains/${orgId}/rollback`,
      'digest',
      withIfMatch(json(request), ifMatch),
    );
  }

  async diff(orgId: string, query: api.DiffQuery = {}): Promise<api.Diff> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/diff`, 'changes', { query });
  }

  /** What publishing the upload would change. Nothing is stored. */
  async diffUpload(orgId: string, upload: Upload, query: api.CompileQuery = {}): Promise<api.Diff> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/diff`, 'changes', { ...raw(upload), query });
  }
}

function withIfMatch(parts: RequestParts, ifMatch: number | undefined): RequestParts {
  return ifMatch === undefined ? parts : { ...parts, headers: { ...parts.headers, 'if-match': `"${ifMatch}"` } };
}
