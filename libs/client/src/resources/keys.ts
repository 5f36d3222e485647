import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** The keys that sign a registry's documents. Each method returns the keys that are published after the call. */
export class KeysResource extends Resource {
  async list(): Promise<api.KeyList> {
    return this.requests.call('GET', '/v1/keys', 'keys');
  }

  async rotate(rotation: api.KeyRotation = {}): Promise<api.KeyList> {
    return this.requests.call('POST', '/v1/keys/rotate', 'keys', json(rotation));
  }

  /** Retires the key. */
  async delete(id: string): Promise<api.KeyList> {
    return this.requests.call('DELETE', route`/v1/keys/${id}`, 'keys');
  }
}
