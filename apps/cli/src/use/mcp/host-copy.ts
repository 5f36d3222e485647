import type { Origin, View } from '#manifest';
import { type PeerCopy, type PeerDomain, PeerError, readPeer } from '#peers';
import type { AddressClass } from '../../shared/hosts/address-class.js';
import type { Lookup } from '../../shared/hosts/lookups.js';
import type { Network } from '../../shared/network.js';
import { count } from '../../shared/terminal/layout.js';
import { HostReader } from '../discover/host-reader.js';
import { FORMAT_NAMES, markedView } from '../discover/other-formats.js';

const REFRESH_MS = 60_000;
const RETRY_MS = 5000;

export interface HostOptions {
  network: Network;
  note(lines: string | string[]): void;
  /** Ends the requests that are under way. */
  signal?: AbortSignal;
  now?(): number;
}

/** The last good copy of one host's catalog. */
export class HostCopy {
  /** A new array whenever anything in it changes. */
  views: View[] = [];
  addressClass: AddressClass = 'public';
  private copy?: PeerCopy;
  private changedAt = '';
  private staleSince?: string;
  private dueAt = 0;
  private pendingRead?: Promise<void>;

  constructor(
    readonly url: URL,
    private readonly lookup: () => Promise<Lookup>,
    private readonly options: HostOptions,
  ) {}

  get hasCopy(): boolean {
    return this.copy !== undefined;
  }

  get isFailing(): boolean {
    return this.staleSince !== undefined;
  }

  /** Reads the host again if that is due. Never rejects. */
  refresh(): Promise<void> | undefined {
    if (this.now() >= this.dueAt) this.pendingRead ??= this.read().finally(() => (this.pendingRead = undefined));
    return this.pendingRead;
  }

  private now(): number {
    return (this.options.now ?? Date.now)();
  }

  private async read(): Promise<void> {
    const { network, signal, note } = this.options;
    const [now, before, wasFailing] = [new Date(this.now()), this.copy, this.isFailing];
    try {
      const reader = new HostReader(await this.lookup(), network, signal);
      this.copy = await readPeer({ url: this.url.href, type: 'auto' }, reader.get, before, now);
      this.staleSince = undefined;
      if (this.copy !== before) {
        // Only with a new copy, since the address class must be that of the host which served it.
        this.addressClass = reader.addressClass;
        this.changedAt = now.toISOString();
        const { type, domains, warnings } = this.copy;
        note(`${this.url.host} has ${FORMAT_NAMES[type]} with ${count(domains.length, 'domain')}.`);
        note(warnings.map((warning) => `warning: ${warning}`));
      }
    } catch (error) {
      this.staleSince ??= now.toISOString();
      const cause = error instanceof PeerError ? error.message : String(error);
      if (!wasFailing && !signal?.aborted) note(`warning: ${cause}${before ? ' Its last good copy is served.' : ''}`);
    }
    this.dueAt = this.now() + (this.copy ? REFRESH_MS : RETRY_MS);
    if (this.copy === before && this.isFailing === wasFailing) return;
    this.views = (this.copy?.domains ?? []).map((domain) =>
      Object.assign(markedView(domain, this.url), { origin: this.originOf(domain) }),
    );
  }

  private originOf({ url: document, staleSince: stale_since = this.staleSince }: PeerDomain): Origin {
    const { origin, pathname } = new URL(document);
    const { url, changedAt: changed_at } = this;
    return { peer: url.host, url: origin + pathname, changed_at, stale: stale_since !== undefined, stale_since };
  }
}
