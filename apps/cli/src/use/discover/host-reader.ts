import { fixedLookup, type Route } from '#outbound/http/route';
import type { Get } from '#peers';
import { CliError } from '../../shared/failure.js';
import { locateWithin, type AddressClass, addressClassOf } from '../../shared/hosts/address-class.js';
import { exchange, type RawReply, routeTo } from '../../shared/hosts/fetch-document.js';
import type { Lookup } from '../../shared/hosts/lookups.js';
import type { Network } from '../../shared/network.js';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const MAX_REDIRECTS = 5;

/**
 * Reads the documents of a host that the user named. Only that origin gets credentials; links to others go through the
 * address policy.
 */
export class HostReader {
  /** Where the host first answered. */
  private address?: string;
  /** Kept from the first answer on, so that the name cannot be pointed at another network midway. */
  private route?: Route;

  constructor(
    private readonly named: Lookup,
    private readonly network: Network,
    private readonly signal?: AbortSignal,
  ) {}

  get addressClass(): AddressClass {
    return this.address === undefined ? 'public' : addressClassOf(this.address);
  }

  readonly get: Get = async (link, headers) => {
    let url = new URL(link);
    for (let hops = 0; ; hops++) {
      const { status, headers: received, body } = await this.ask(url, headers);
      const next = REDIRECTS.has(status) && received.has('location') && URL.parse(received.get('location')!, url.href);
      if (!next) return { status, headers: Object.fromEntries(received), body, url: url.href };
      if (hops === MAX_REDIRECTS) throw new CliError('redirect', `It redirects more than ${MAX_REDIRECTS} times.`);
      if (url.protocol === 'https:' && next.protocol !== 'https:') {
        throw new CliError('redirect', 'It redirects to an address without TLS.');
      }
      url = next;
    }
  };

  private async ask(link: URL, headers: Record<string, string>): Promise<RawReply> {
    const { named, network, signal } = this;
    // Node would send a link's user name and password.
    const url = Object.assign(new URL(link), { username: '', password: '' });
    if (url.origin !== named.url.origin) {
      const route = await locateWithin(this.addressClass, url.href, network);
      return exchange({ url, route, tls: { ca: named.tls?.ca } }, network, headers, signal);
    }
    const route = this.route ?? (await routeTo(named, network));
    const reply = await exchange({ ...named, url, route }, network, headers, signal);
    this.address ??= reply.address;
    this.route ??= reply.address && !route.via ? { url, lookup: fixedLookup([reply.address]) } : route;
    return reply;
  }
}
