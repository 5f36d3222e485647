import { BlockList, isIP } from 'node:net';

/** Addresses and CIDR ranges. An IPv4 range also holds its addresses in their IPv6 form. */
export class AddressList {
  private readonly ranges = new BlockList();

  constructor(cidrs: readonly string[]) {
    for (const cidr of cidrs) {
      const [address = '', bits] = cidr.split('/');
      if (bits === undefined) this.ranges.addAddress(address, familyOf(address));
      else this.ranges.addSubnet(address, Number(bits), familyOf(address));
    }
  }

  has(address: string): boolean {
    return isIP(address) !== 0 && this.ranges.check(address, familyOf(address));
  }
}

/** Each proxy appends its peer, so the client is the last address that is not a proxy. Earlier ones could be forged. */
export function clientAddress(peer: string, forwardedFor: string, proxies: AddressList): string {
  let client = peer;
  for (const hop of forwardedFor.split(',').toReversed()) {
    const address = withoutPort(hop.trim());
    if (!proxies.has(client) || !isIP(address)) break;
    client = address;
  }
  return plainAddress(client);
}

/** A socket that listens on `::` shows an IPv4 peer as `::ffff:10.0.0.1`. */
export function plainAddress(address: string): string {
  return address.replace(/^::ffff:(?=\d+\.)/i, '');
}

function withoutPort(hop: string): string {
  return /^\[(.+)\](?::\d+)?$/.exec(hop)?.[1] ?? /^([\d.]+):\d+$/.exec(hop)?.[1] ?? hop;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}
