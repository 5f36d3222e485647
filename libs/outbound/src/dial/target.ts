import { isIP, type LookupFunction } from 'node:net';
import { type Deadline, within } from '../http/deadline.js';
import { DialError } from '../http/dial-error.js';
import { Proxies } from '../http/proxies.js';
import { hostOf, type Route } from '../http/route.js';
import { allowsName, type Policy, policyOf, refusalOf } from './address-policy.js';
import { type Resolve, systemResolver } from './resolver.js';

const ADMIN_POLICY = policyOf({ allowLoopback: true });
const NO_PROXIES = new Proxies();

/** An address that has passed the policy. */
export interface Target extends Route {
  /** With `http` or `https` in place of a gRPC scheme. */
  url: URL;
  host: string;
  /** The path and query as they were written, which `URL` would tidy. */
  path: string;
  /** The addresses that passed. There are none if only the proxy can resolve the name. */
  addresses: string[];
  /** Answers with the addresses that were checked, so that a socket never asks DNS again. */
  lookup: LookupFunction;
}

export function isGrpc(address: string): boolean {
  return /^grpcs?:/i.test(address);
}

/** Scheme, host and port in one spelling. Undefined if the address cannot be dialled. */
export function originOf(address: string): string | undefined {
  const origin = parse(address)?.origin;
  return isGrpc(address) ? origin?.replace('http', 'grpc') : origin;
}

/**
 * Resolves the name and applies the policy. A proxy is given the addresses that passed, because it might resolve the
 * name to others. It gets the name only where the operator trusts it to, and no address of that name was refused.
 */
export async function locate(
  address: string,
  policy: Policy,
  resolve: Resolve,
  deadline: Deadline,
  proxies = NO_PROXIES,
): Promise<Target> {
  const url = parse(address);
  if (!url) throw new DialError('invalid_url');
  const host = hostOf(url);
  const proxyResolves = proxies.resolves(url);
  const found = isIP(host) ? [host] : await resolveInTime(host, resolve, proxies.lookupDeadline(url, deadline));
  if (found.length === 0 && !proxyResolves) throw unresolved(proxies.proxyFor(url) !== undefined);
  if (found.length === 0 && !allowsName(policy, host)) throw new DialError('not_allowed');

  const rules = found.map((ip) => refusalOf(policy, host, ip));
  const addresses = found.filter((_, index) => !rules[index]);
  const [rule] = rules.toSorted();
  if (rule && addresses.length === 0) throw new DialError(rule);
  const route = proxies.route(url, addresses, proxyResolves && !rule ? 'name' : 'addresses');
  return { ...route, host, path: pathOf(address), addresses };
}

/** For an address that an admin named. Only the ranges that are never dialled can refuse it. */
export function locateForAdmin(
  address: string,
  deadline: Deadline,
  resolve = systemResolver(),
  proxies = NO_PROXIES,
): Promise<Target> {
  return locate(address, ADMIN_POLICY, resolve, deadline, proxies);
}

function parse(address: string): URL | undefined {
  const text = address.replace(/^grpc/i, 'http');
  return /^https?:\/\/[^/\\]/i.test(text) ? (URL.parse(text) ?? undefined) : undefined;
}

function pathOf(address: string): string {
  const written = /^\w+:\/\/[^/?#]*([^#]*)/.exec(address)?.[1] ?? '';
  return (written.startsWith('/') ? written : `/${written}`).toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
}

/** Empty if DNS knows no address, fails or is late. */
async function resolveInTime(host: string, resolve: Resolve, deadline: Deadline): Promise<string[]> {
  const stop = new AbortController();
  try {
    return await within(deadline, resolve(host, stop.signal), 'dns_failure');
  } catch {
    stop.abort();
    return [];
  }
}

function unresolved(hasProxy: boolean): DialError {
  const behindProxy = 'The host name did not resolve, and FRONTDESK_PROXY_RESOLVES does not leave it to the proxy.';
  return new DialError('dns_failure', hasProxy ? behindProxy : undefined);
}
