import { BlockList, isIP } from 'node:net';

const NAME = /^(?:\*?\.)?((?:[\w-]+\.)*[\w-]*[a-z][\w-]*)\.?$/;
const WITH_PORT = /^(?:\[(.+)\]|([^:]+))(?::(\d{1,5}))?$/;

interface Entry {
  matches(host: string): boolean;
  port?: number;
}

/**
 * Hosts as `NO_PROXY` lists them: `*`, a name with all the names below it, an address or a CIDR, each with or without a
 * port, and `<local>` for names that have no dot.
 */
export class HostList {
  private readonly entries: Entry[];

  constructor(entries: string[]) {
    this.entries = entries.flatMap((entry) => parseEntry(entry) ?? []);
  }

  /** `host` is a name, or an address without brackets. */
  has(host: string, port: number): boolean {
    const plain = host.replace(/\.$/, '');
    return this.entries.some((entry) => (entry.port ?? port) === port && entry.matches(plain));
  }
}

export function isHostEntry(entry: string): boolean {
  return parseEntry(entry) !== undefined;
}

function parseEntry(entry: string): Entry | undefined {
  const [, bracketed, bare, port] = WITH_PORT.exec(entry) ?? [];
  const matches = matcherFor((bracketed ?? bare ?? entry).toLowerCase());
  return matches && { matches, port: port === undefined ? undefined : Number(port) };
}

function matcherFor(pattern: string): Entry['matches'] | undefined {
  if (pattern === '*') return () => true;
  if (pattern === '<local>') return (host) => !/[.:]/.test(host);
  const name = NAME.exec(pattern)?.[1];
  if (name) return (host) => host === name || host.endsWith(`.${name}`);
  const range = rangeOf(pattern);
  return range && ((host) => isIP(host) !== 0 && range.check(host, familyOf(host)));
}

function rangeOf(pattern: string): BlockList | undefined {
  const [, address = '', bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(asCidr(pattern)) ?? [];
  const maxBits = isIP(address) === 4 ? 32 : 128;
  if (!isIP(address) || Number(bits) > maxBits) return undefined;
  const range = new BlockList();
  range.addSubnet(address, Number(bits ?? maxBits), familyOf(address));
  return range;
}

/** Windows writes `10.*` and macOS writes `169.254/16`, and both get copied into `NO_PROXY`. */
function asCidr(pattern: string): string {
  const [, start, bits] = /^(\d+(?:\.\d+){0,2})(?:(?:\.\*)+|\/(\d+))$/.exec(pattern) ?? [];
  if (!start) return pattern;
  const bytes = start.split('.');
  return `${[...bytes, 0, 0, 0].slice(0, 4).join('.')}/${bits ?? bytes.length * 8}`;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 4 ? 'ipv4' : 'ipv6';
}
