import { once } from 'node:events';
import { connect, isIP } from 'node:net';
import { isLoopback } from '#client';
import { Proxies } from '#outbound/http/proxies';
import { fixedLookup } from '#outbound/http/route';
import { findPointer } from '../../shared/hosts/dns-answers.js';
import { checkThroughProxy } from './proxy.js';
import { failed, listed, ok, skipped, type CheckResult, warning } from './report.js';
import type { Site } from './site.js';

const NO_SUCH_NAME = new Set(['ENOTFOUND', 'ENODATA']);
const MAX_ADDRESSES = 8;

/** `isLocalRegistry` is set if the host's domain is in a registry that only this machine can reach, such as the demo. */
export async function checkDns({ name, url, network }: Site, isLocalRegistry: boolean): Promise<CheckResult<string[]>> {
  if (isIP(name)) return { ...skipped(`${name} is an address.`), value: [name] };
  let code: string;
  try {
    const addresses = await network.dns.addresses(name);
    return { ...ok(`${name} is at ${listed(addresses)}.`), value: addresses };
  } catch (error) {
    code = codeOf(error);
  }
  if (isLocalRegistry) {
    return warning(
      `${name} has no address in DNS, as is usual with the demo or another registry on this machine.`,
      `Nothing, for a trial: "frontdesk discover ${name}" asks the registry. A real host needs a DNS record.`,
    );
  }
  const proxy = new Proxies(network.proxy).proxyFor(url);
  if (proxy && !network.dns.lookupFor(url)) {
    const seen = `This machine finds no address for ${name}, so the proxy in ${proxy.variable} is left to resolve it.`;
    return { ...skipped(seen), value: [] };
  }
  if (!NO_SUCH_NAME.has(code)) {
    return failed(
      `DNS gave no answer for ${name} (${code}).`,
      "Check this machine's DNS servers and VPN, or name a server with --dns-server.",
    );
  }
  const change = `Add an A, AAAA or CNAME record for ${name} that leads to the ingress. For a private zone, try --dns-server.`;
  const pointer = await findPointer(network.dns, name).catch(() => undefined);
  return pointer
    ? warning(`${name} has no address. Only clients that read its TXT record find ${pointer.href}.`, change)
    : failed(`${name} has no address in DNS.`, change);
}

/** Tries each address, since one dead record fails only some callers. */
export async function checkConnection(site: Site, addresses: string[]): Promise<CheckResult<Site>> {
  const { url, port, network } = site;
  const route = new Proxies(network.proxy).route(url, addresses, network.dns.lookupFor(url) ? 'addresses' : 'name');
  if (route.via) return checkThroughProxy(site, route, route.via.proxy.variable);
  const attempts = await Promise.all(
    addresses.slice(0, MAX_ADDRESSES).map(async (address) => ({
      address,
      fault: await faultAt(address, port, network.timeoutMs),
    })),
  );
  const open = attempts.find(({ fault }) => !fault)?.address;
  // This machine may well lack the other address family.
  const closed = attempts.filter(({ address, fault }) => fault && (!open || isIP(address) === isIP(open)));
  const seen = `Port ${port} ${listed(closed.map(({ address, fault }) => `${fault} at ${address}`))}.`;
  if (open) {
    const checkResult = closed.length > 0 && warning(seen, 'Remove those addresses from DNS, or bring them back.');
    const value = site.with({ route: { url, lookup: fixedLookup([open]) } });
    return { ...(checkResult || ok(`Port ${port} is open at ${open}.`)), value };
  }
  if (isLoopback(site.url.hostname)) {
    return failed(
      seen,
      'Start the registry ("npm start" or "frontdesk serve") or the port-forward, or correct the address.',
    );
  }
  return failed(
    seen,
    closed.every(({ fault }) => fault === 'is refused')
      ? `Point ${site.name} at the ingress's address, and give the ingress a listener on port ${port}.`
      : `Let this machine reach port ${port}: check the firewall, security group and VPN, and that the address is the ingress's.`,
  );
}

export function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code ?? 'unknown');
}

async function faultAt(host: string, port: number, timeoutMs: number): Promise<string | undefined> {
  const socket = connect({ host, port });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(timeoutMs) });
    return undefined;
  } catch (error) {
    const code = codeOf(error);
    if (code === 'ECONNREFUSED') return 'is refused';
    return code === 'ABORT_ERR' || code === 'ETIMEDOUT' ? 'times out' : `cannot be reached (${code})`;
  } finally {
    socket.destroy();
  }
}
