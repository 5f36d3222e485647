import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Rule } from '../http/dial-error.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;
type Range = [Address, number];

export interface Policy {
  allowLoopback: boolean;
  ranges: Range[];
  hosts: string[];
}

const HOST_PATTERN = /^(?:\*\.)?(?:[\w-]+\.)*[\w-]*[a-z][\w-]*\.?$/i;
const LOOPBACK = rangesOf('127.0.0.0/8', '::1');
const NEVER: [Rule, Range[]][] = [
  ['link_local', rangesOf('169.254.0.0/16', 'fe80::/10')],
  ['metadata_address', rangesOf('100.100.100.200', '168.63.129.16', '192.0.0.192')],
  ['metadata_address', rangesOf('fd00:ec2::254', 'fd00:ec2::23', 'fd20:ce::254', 'fd00:42::42')],
  ['reserved_address', rangesOf('0.0.0.0/8', '224.0.0.0/4', '240.0.0.0/4', 'ff00::/8', '::/96')],
];
/** IPv6 ranges that spell an IPv4 address, and the byte at which it starts. */
const EMBEDDING: [Range[], number][] = [
  [rangesOf('::ffff:0:0/96', '::ffff:0:0:0/96', '64:ff9b::/96', '64:ff9b:1::/48'), 12],
  [rangesOf('2002::/16'), 2],
];

export function isAllowEntry(entry: string): boolean {
  return isRange(entry) || HOST_PATTERN.test(entry);
}

export function isLoopbackHost(host: string): boolean {
  return isIP(host) ? isIn(unwrapped(ipaddr.parse(host)), LOOPBACK) : plainName(host) === 'localhost';
}

export function policyOf({ allowLoopback, allow = [] }: { allowLoopback: boolean; allow?: string[] }): Policy {
  const hosts = allow.filter((entry) => !isRange(entry)).map(plainName);
  return { allowLoopback, ranges: rangesOf(...allow.filter(isRange)), hosts };
}

/** The rule that forbids dialling `host` at this address, if there is one. */
export function refusalOf(policy: Policy, host: string, ip: string): Rule | undefined {
  const { allowLoopback, ranges, hosts } = policy;
  if (!isIP(ip) || !ipaddr.isValid(ip)) return 'reserved_address';
  const written = ipaddr.parse(ip);
  const address = unwrapped(written);
  const name = plainName(host);

  if (isIn(address, LOOPBACK)) {
    // A wide range or a team's own name must not open the registry's own ports by accident.
    const inside = ranges.filter(([base, bits]) => isIn(base, LOOPBACK) && bits >= (base.kind() === 'ipv4' ? 8 : 128));
    if (isIn(address, inside) || (name === 'localhost' && hosts.includes(name))) return undefined;
    if (!allowLoopback) return 'loopback';
  } else {
    const refused = NEVER.find(([, never]) => isIn(address, never));
    if (refused) return refused[0];
  }
  return isIn(address, ranges) || isIn(written, ranges) || allowsName(policy, host) ? undefined : 'not_allowed';
}

/** Whether the allow list is empty or names this host. */
export function allowsName({ ranges, hosts }: Policy, host: string): boolean {
  if (ranges.length + hosts.length === 0) return true;
  const name = plainName(host);
  return hosts.some((pattern) => (pattern[0] === '*' ? name.endsWith(pattern.slice(1)) : name === pattern));
}

function isRange(entry: string): boolean {
  // Node's check first, because the library also reads `10.1` and octal.
  return isIP(entry.split('/')[0] ?? '') !== 0 && (ipaddr.isValid(entry) || ipaddr.isValidCIDR(entry));
}

function rangesOf(...entries: string[]): Range[] {
  return entries.map((entry) =>
    ipaddr.parseCIDR(entry.includes('/') ? entry : `${entry}/${isIP(entry) === 4 ? 32 : 128}`),
  );
}

function isIn(address: Address, ranges: Range[]): boolean {
  return ranges.some(([base, bits]) => base.kind() === address.kind() && address.match(base, bits));
}

function unwrapped(address: Address): Address {
  const start = EMBEDDING.find(([ranges]) => isIn(address, ranges))?.[1];
  return start === undefined ? address : ipaddr.fromByteArray(address.toByteArray().slice(start, start + 4));
}

function plainName(host: string): string {
  return host.toLowerCase().replace(/\.$/, '');
}
