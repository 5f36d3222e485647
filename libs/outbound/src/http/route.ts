import { isIP, type LookupFunction } from 'node:net';
import type { SecureContext } from 'node:tls';
import type { ProxyAddress } from './proxy-settings.js';

export interface ProxyServer extends ProxyAddress {
  /** Never with a client certificate, which is meant for the server. */
  tls: () => SecureContext;
}

/** How to reach an origin. */
export interface Route {
  url: URL;
  /** For a direct connection. The system's by default. */
  lookup?: LookupFunction;
  via?: {
    proxy: ProxyServer;
    /** What the proxy is asked for, in order. Without them it gets the URL's host, and resolves that itself. */
    addresses?: string[];
  };
}

/** Without the brackets of an IPv6 address. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

export function portOf({ port, protocol }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}

/** Answers with these addresses for any name, so that a socket never asks DNS. */
export function fixedLookup(addresses: string[]): LookupFunction {
  const found = addresses.map((address) => ({ address, family: isIP(address) }));
  const [first] = found;
  return (name, { all }, done) =>
    // Later, as Node's own does: a socket that fails at once would have no listener yet.
    void setImmediate(() => {
      if (!first) done(Object.assign(new Error(`${name} has no address`), { code: 'ENOTFOUND' }), []);
      else if (all) done(null, found);
      else done(null, first.address, first.family);
    });
}
