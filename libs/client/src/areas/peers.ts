import { json, Requests } from '../requests.js';
import type { NewPeer, Peer, PeerList, PeerSync } from '../schemas/peers.js';

export class PeersClient extends Requests {
  list(): Promise<PeerList> {
    return this.call('GET', '/v1/peers', 'peers');
  }

  add(peer: NewPeer): Promise<Peer> {
    return this.call('POST', '/v1/peers', 'name', json(peer));
  }

  delete(name: string): Promise<void> {
    return this.remove(pathOf(name));
  }

  /** Waits until the peer has been read. */
  sync(name: string): Promise<PeerSync> {
    return this.call('POST', `${pathOf(name)}/sync`, 'peer');
  }
}

function pathOf(name: string): string {
  return `/v1/peers/${encodeURIComponent(name)}`;
}
