import { lookup as systemLookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import { type Deadline, deadlineIn, msUntil, within } from './deadline.js';
import { HostList } from './host-list.js';
import { tlsContextFrom } from './pem-files.js';
import { NO_DEFAULT_EXCEPTIONS, type ProxySettings } from './proxy-settings.js';
import { fixedLookup, hostOf, portOf, type ProxyServer, type Route } from './route.js';

/** How long to wait for a name in `FRONTDESK_PROXY_RESOLVES`. Where only the proxy knows it, DNS may never answer. */
const LISTED_LOOKUP_MS = 1000;
/** For any other name the wait is longer, so that one lost packet does not send an internal host to the proxy. */
const LOOKUP_MS = 5000;

/** A proxy would take these for its own machine. */
const THIS_MACHINE = ['localhost', '127.0.0.0/8', '::1', '0.0.0.0', '::'];
const PRIVATE_RANGES = ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '100.64.0.0/10', 'fc00::/7'];
const LINK_LOCAL = ['169.254.0.0/16', 'fe80::/10'];
/** By name, since some clusters give their services public addresses. */
const CLUSTER_NAMES = ['<local>', 'svc', 'cluster.local', 'kubernetes.default'];
/** What is inside the network needs no entry in `NO_PROXY`. */
const INSIDE = [...THIS_MACHINE, ...PRIVATE_RANGES, ...LINK_LOCAL, ...CLUSTER_NAMES];

/** Decides which connections go through a proxy. With no settings, none does. */
export class Proxies {
  private readonly servers: Record<string, ProxyServer | undefined> = {};
  private readonly direct: HostList;
  private readonly resolved: HostList;

  /** `isForAdmin` is for addresses in the operator's own configuration, whose names the proxy may resolve. */
  constructor(
    settings?: ProxySettings,
    private readonly isForAdmin = false,
  ) {
    const { http, https, noProxy = [], resolves = [], caFile } = settings ?? {};
    const tls = tlsContextFrom(caFile);
    if (http) this.servers['http:'] = { ...http, tls };
    if (https) this.servers['https:'] = { ...https, tls };
    const hasExceptions = settings !== undefined && !noProxy.includes(NO_DEFAULT_EXCEPTIONS);
    this.direct = new HostList(hasExceptions ? [...noProxy, ...INSIDE] : noProxy);
    this.resolved = new HostList(resolves);
  }

  /** Judged by the URL alone. The host's addresses may still make the route direct. */
  proxyFor(url: URL): ProxyServer | undefined {
    const proxy = this.servers[url.protocol];
    return proxy && !this.direct.has(hostOf(url), portOf(url)) ? proxy : undefined;
  }

  /** Whether a proxy would be used, and is trusted to resolve this name. */
  resolves(url: URL): boolean {
    // Not an admin's plain http, whose credentials the proxy could read if DNS failed for an internal name.
    return this.proxyFor(url) !== undefined && (this.isListed(url) || (this.isForAdmin && url.protocol === 'https:'));
  }

  /** When to stop waiting for DNS. Where the proxy can resolve the name instead, time is left for it to try. */
  lookupDeadline(url: URL, deadline: Deadline): Deadline {
    if (!this.resolves(url)) return deadline;
    const leftMs = msUntil(deadline);
    return deadlineIn(this.isListed(url) ? Math.min(LISTED_LOOKUP_MS, leftMs / 4) : Math.min(LOOKUP_MS, leftMs / 2));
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
    const isListed = this.isListed(url);
    const found = addressesOf(url, systemLookup).catch((): string[] => []);
    const deadline = deadlineIn(isListed ? LISTED_LOOKUP_MS : LOOKUP_MS);
    const addresses = await within(deadline, found, 'dns_failure').catch(() => undefined);
    // DNS that is only slow is no reason to let the proxy read a plain request.
    if (!addresses && !isListed && url.protocol === 'http:') return { url };
    return this.route(url, addresses ?? [], 'name');
  }

  private isListed(url: URL): boolean {
    return this.resolved.has(hostOf(url), portOf(url));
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
