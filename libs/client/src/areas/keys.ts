import { json, Requests } from '../requests.js';
import type { KeyList, KeyRotation } from '../schemas/keys.js';

/** The keys that sign a registry's documents. Each call returns those that are published after it. */
export class KeysClient extends Requests {
  list(): Promise<KeyList> {
    return this.call('GET', '/v1/keys', 'keys');
  }

  rotate(rotation: KeyRotation = {}): Promise<KeyList> {
    return this.call('POST', '/v1/keys/rotate', 'keys', json(rotation));
  }

  retire(id: string): Promise<KeyList> {
    return this.call('DELETE', `/v1/keys/${encodeURIComponent(id)}`, 'keys');
  }
}
