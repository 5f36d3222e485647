import ipaddr from 'ipaddr.js';
import { deadlineIn, Dialler, isLoopbackHost, type Resolve } from '#outbound';
import type { Target } from '#outbound/dial/target';
import { CliError } from '../failure.js';

const REACHES = ['public', 'private', 'loopback'] as const;

/** How near to this machine an address is. A document may lead no nearer than its own host is. */
export type Reach = (typeof REACHES)[number];

export function reachOf(address: string): Reach {
  if (isLoopbackHost(address)) return 'loopback';
  return ipaddr.process(address).range() === 'unicast' ? 'public' : 'private';
}

/** Applies the address policy to a link from a host of this reach. The target's `lookup` gives only what was checked. */
export async function locateWithin(
  reach: Reach,
  url: string,
  timeoutMs: number,
  resolve?: Resolve,
): Promise<Target & { addresses: string[] }> {
  const target = await new Dialler({ allowLoopback: true }, resolve).locate(url, deadlineIn(timeoutMs));
  const addresses = await new Promise<string[]>((done) =>
    target.lookup(target.host, { all: true }, (_, found) =>
      done([found].flat().map((each) => (typeof each === 'string' ? each : each.address))),
    ),
  );
  const nearer = addresses.map(reachOf).find((other) => REACHES.indexOf(other) > REACHES.indexOf(reach));
  if (!nearer) return { ...target, addresses };
  const message = `${target.url.origin} is a ${nearer} address, to which a host at a ${reach} address may not lead.`;
  throw new CliError('address_refused', message);
}
