import { isLoopback } from '#client';

/** Whether nobody on the network can change what comes from this address: it is https, or on loopback. */
export function isProtected({ protocol, hostname }: URL): boolean {
  return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname));
}
