import { lookup as systemLookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import { deadlineIn, within } from './deadline.js';
import { HostList } from './host-list.js';
import { tlsContextFrom } from './pem-files.js';
import { NO_DEFAULT_EXCEPTIONS, type ProxySettings } from './proxy-settings.js';
import { fixedLookup, hostOf, portOf, type ProxyServer, type Route } from './route.js';

/** How long to wait for a name that the proxy can resolve too. Where only the proxy can, DNS may never answer. */
export const OPTIONAL_LOOKUP_MS = 1000;

/** A proxy would take these for its own machine. */
const THIS_MACHINE = ['localhost', '127.0.0.0/8', '::1', '0.0.0.0', '::'];
const PRIVATE_RANGES = ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '100.64.0.0/10', 'fc00::/7'];
const LINK_LOCAL = ['169.254.0.0/16', 'fe80::/10'];
/** By name, since some clusters give their services public addresses. */
const CLUSTER_NAMES = ['<local>', 'svc', 'cluster.local', 'kubernetes.default'];

/** Decides which connections go through a proxy. With no settings, none does. */
export class Proxies {
  private readonly servers: Record<string, ProxyServer | undefined> = {};
  private readonly direct: HostList;
  private readonly resolved: HostList;

  constructor(settings?: ProxySettings, exceptions = THIS_MACHINE) {
    const { http, https, noProxy = [], resolves = [], caFile } = settings ?? {};
    const tls = tlsContextFrom(caFile);
    if (http) this.servers['http:'] = { ...http, tls };
    if (https) this.servers['https:'] = { ...https, tls };
    const hasExceptions = settings !== undefined && !noProxy.includes(NO_DEFAULT_EXCEPTIONS);
    this.direct = new HostList(hasExceptions ? [...noProxy, ...exceptions] : noProxy);
    this.resolved = new HostList(resolves);
  }

  /**
   * For the addresses in the operator's own configuration. One inside the network needs no entry in `NO_PROXY`, and the
   * proxy may resolve any other.
   */
  static forAdmin(settings: ProxySettings | undefined): Proxies {
    const inside = [...THIS_MACHINE, ...PRIVATE_RANGES, ...LINK_LOCAL, ...CLUSTER_NAMES];
    return new Proxies(settings && { ...settings, resolves: ['*'] }, inside);
  }

  /** Judged by the URL alone. The host's addresses may still make the route direct. */
  proxyFor(url: URL): ProxyServer | undefined {
    const proxy = this.servers[url.protocol];
    return proxy && !this.direct.has(hostOf(url), portOf(url)) ? proxy : undefined;
  }

  /** Whether a proxy would be used, and is trusted to resolve this name. */
  resolves(url: URL): boolean {
    return this.proxyFor(url) !== undefined && this.resolved.has(hostOf(url), portOf(url));
  }

  /** The route to a host with these addresses. `give` is what a proxy gets: only addresses rule out a second look-up. */
  route(url: URL, addresses: string[], give: 'name' | 'addresses'): Route & { lookup: LookupFunction } {
    const proxy = this.proxyFor(url);
    const direct = proxy ? addresses.filter((address) => this.direct.has(address, portOf(url))) : addresses;
    if (!proxy || direct.length > 0) return { url, lookup: fixedLookup(direct) };
    const via = give === 'name' || isIP(hostOf(url)) ? { proxy } : { proxy, addresses };
    return { url, lookup: fixedLookup(addresses), via };
  }

  /** The route to a URL that no address policy applies to. A `lookup` of the caller's own binds the proxy too. */
  async locate(url: URL, lookup?: LookupFunction): Promise<Route> {
    if (!this.proxyFor(url)) return { url, lookup };
    if (lookup) return this.route(url, await addressesOf(url, lookup), 'addresses');
    const found = within(deadlineIn(OPTIONAL_LOOKUP_MS), addressesOf(url, systemLookup), 'dns_failure');
    return this.route(url, await found.catch(() => []), 'name');
  }
}

function addressesOf(url: URL, lookup: LookupFunction): Promise<string[]> {
  const host = hostOf(url);
  return new Promise((resolve, reject) => {
    if (isIP(host)) return resolve([host]);
    lookup(host, { all: true }, (error, found) => {
      if (error) reject(error);
      else resolve(typeof found === 'string' ? [found] : found.map(({ address }) => address));
    });
  });
}
