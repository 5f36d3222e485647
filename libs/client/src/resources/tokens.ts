import { type PageRequest, walkPages } from '../pages.js';
import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** API tokens. */
export class TokensResource extends Resource {
  async list(page: PageRequest = {}): Promise<api.TokenList> {
    return this.requests.call('GET', '/v1/tokens', 'tokens', { query: page });
  }

  all(): AsyncGenerator<api.TokenSummary> {
    return walkPages(
      (page) => this.list(page),
      (list) => list.tokens,
    );
  }

  async create(token: api.NewToken): Promise<api.IssuedToken> {
    return this.requests.call('POST', '/v1/tokens', 'token', json(token));
  }

  /** Revokes the token. */
  async delete(id: string): Promise<void> {
    return this.requests.remove(route`/v1/tokens/${id}`);
  }
}
