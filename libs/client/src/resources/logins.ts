import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';

/** The issuers that a person can sign in at. */
export class LoginsResource extends Resource {
  async list(): Promise<api.LoginOptionList> {
    return this.requests.call('GET', '/v1/login', 'logins');
  }
}
