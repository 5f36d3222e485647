import { isIP, type LookupFunction } from 'node:net';
import { type Deadline, within } from '../http/deadline.js';
import { DialError } from '../http/dial-error.js';
import { type Policy, policyOf, refusalOf } from './address-policy.js';
import { type Resolve, systemResolver } from './resolver.js';

/** An address that has passed the policy. */
export interface Target {
  /** With `http` or `https` in place of a gRPC scheme. */
  url: URL;
  host: string;
  /** The path and query as they were written, which `URL` would tidy. */
  path: string;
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

export async function locate(address: string, policy: Policy, resolve: Resolve, deadline: Deadline): Promise<Target> {
  const url = parse(address);
  if (!url) throw new DialError('invalid_url');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const found = isIP(host) ? [host] : await resolveInTime(host, resolve, deadline);
  const rules = found.map((ip) => refusalOf(policy, host, ip));
  const allowed = found.filter((_, index) => !rules[index]).map((ip) => ({ address: ip, family: isIP(ip) }));
  const [first] = allowed;
  if (!first) throw new DialError(rules.toSorted()[0] ?? 'dns_failure');

  // Later, as Node's own does: a socket that fails at once would have no listener yet.
  const lookup: LookupFunction = (_, { all }, done) =>
    void setImmediate(() => (all ? done(null, allowed) : done(null, first.address, first.family)));
  return { url, host, path: pathOf(address), lookup };
}

/** For an address that an admin named. Only the ranges that are never dialled can refuse it. */
export function locateForAdmin(address: string, deadline: Deadline, resolve = systemResolver()): Promise<Target> {
  return locate(address, policyOf({ allowLoopback: true }), resolve, deadline);
}

function parse(address: string): URL | undefined {
  const text = address.replace(/^grpc/i, 'http');
  return /^https?:\/\/[^/\\]/i.test(text) ? (URL.parse(text) ?? undefined) : undefined;
}

function pathOf(address: string): string {
  const written = /^\w+:\/\/[^/?#]*([^#]*)/.exec(address)?.[1] ?? '';
  return (written.startsWith('/') ? written : `/${written}`).toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
}

async function resolveInTime(host: string, resolve: Resolve, deadline: Deadline): Promise<string[]> {
  const stop = new AbortController();
  try {
    return await within(deadline, resolve(host, stop.signal), 'dns_failure');
  } catch {
    stop.abort();
    throw new DialError('dns_failure');
  }
}
