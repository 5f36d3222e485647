import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Other registries and sites whose entries this registry copies. */
export class PeersResource extends Resource {
  async list(): Promise<api.PeerList> {
    return this.requests.call('GET', '/v1/peers', 'peers');
  }

  async create(peer: api.NewPeer): Promise<api.Peer> {
    return this.requests.call('POST', '/v1/peers', 'name', json(peer));
  }

  async delete(name: string): Promise<void> {
    return this.requests.remove(route`/v1/peers/${name}`);
  }

  /** Waits until the peer has been read. */
  async sync(name: string): Promise<api.PeerSync> {
    return this.requests.call('POST', route`/v1/peers/${name}/sync`, 'peer');
  }
}
