import ipaddr from 'ipaddr.js';
import { deadlineIn, Dialler, isLoopbackHost, type Resolve } from '#outbound';
import type { Target } from '#outbound/dial/target';
import { CliError } from '../failure.js';
import type { Network } from '../network.js';

const ADDRESS_CLASSES = ['public', 'private', 'loopback'] as const;

/** An address's class, from the furthest to the nearest. A document's links may not lead nearer than its own host. */
export type AddressClass = (typeof ADDRESS_CLASSES)[number];

export function addressClassOf(address: string): AddressClass {
  if (isLoopbackHost(address)) return 'loopback';
  return ipaddr.process(address).range() === 'unicast' ? 'public' : 'private';
}

/** Applies the address policy to a link from a host of this class. The target leads only to what was checked. */
export async function locateWithin(
  addressClass: AddressClass,
  url: string,
  { proxy, timeoutMs }: Network,
  resolve?: Resolve,
): Promise<Target> {
  const target = await new Dialler({ allowLoopback: true, proxy }, resolve).locate(url, deadlineIn(timeoutMs));
  // A name that only the proxy resolves may well be an internal one.
  const classes: AddressClass[] = target.addresses.length > 0 ? target.addresses.map(addressClassOf) : ['private'];
  const nearer = classes.find((other) => ADDRESS_CLASSES.indexOf(other) > ADDRESS_CLASSES.indexOf(addressClass));
  if (!nearer) return target;
  const message = `${target.url.origin} is a ${nearer} address, to which a host at a ${addressClass} address may not lead.`;
  throw new CliError('address_refused', message);
}
