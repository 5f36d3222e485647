import type { Manifest } from '#manifest';

/** The manifest's hosts that are still granted. A stock manifest names none, and is served at all that are. */
export function servedHosts({ hosts }: Manifest, granted: string[]): string[] {
  return hosts.length === 0 ? granted : hosts.filter((host) => granted.includes(host));
}
