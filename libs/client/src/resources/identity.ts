import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';

/** Who the registry takes the caller for. */
export class IdentityResource extends Resource {
  async get(): Promise<api.Whoami> {
    return this.requests.call('GET', '/v1/whoami', 'scopes');
  }
}
