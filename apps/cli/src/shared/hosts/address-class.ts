import ipaddr from 'ipaddr.js';
import { deadlineIn, Dialler, isLoopbackHost, type Resolve } from '#outbound';
import type { Target } from '#outbound/dial/target';
import { CliError } from '../failure.js';
import type { Network } from '../network.js';

const REACHES = ['public', 'private', 'loopback'] as const;

/** How near to this machine an address is. A document may lead no nearer than its own host is. */
export type Reach = (typeof REACHES)[number];

export function reachOf(address: string): Reach {
  if (isLoopbackHost(address)) return 'loopback';
  return ipaddr.process(address).range() === 'unicast' ? 'public' : 'private';
}

/** Applies the address policy to a link from a host of this reach. The target leads only to what was checked. */
export async function locateWithin(
  reach: Reach,
  url: string,
  { proxy, timeoutMs }: Network,
  resolve?: Resolve,
): Promise<Target> {
  const target = await new Dialler({ allowLoopback: true, proxy }, resolve).locate(url, deadlineIn(timeoutMs));
  const nearer = target.addresses.map(reachOf).find((other) => REACHES.indexOf(other) > REACHES.indexOf(reach));
  if (!nearer) return target;
  const message = `${target.url.origin} is a ${nearer} address, to which a host at a ${reach} address may not lead.`;
  throw new CliError('address_refused', message);
}
