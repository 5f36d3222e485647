import { lookup, Resolver } from 'node:dns/promises';
import { existsSync, readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { fromFiles } from '../http/from-files.js';

/** How long one address family may keep the other's answer waiting. */
const OTHER_FAMILY_MS = 100;

/** The addresses of a name. `signal` fires once nobody waits for them. */
export type Resolve = (host: string, signal: AbortSignal) => Promise<string[]>;

interface Sources {
  hostsFile?: string;
  resolvConf?: string;
  servers?: string[];
  /** For a name that DNS does not know, and on systems whose DNS settings are not in these files. */
  askSystem?: (host: string) => Promise<string[]>;
}

/**
 * `dns.lookup` holds one of a few shared threads and cannot be cancelled, so a dead zone would stall every other name.
 * This asks DNS without threads, and so has to apply the hosts file and the search domains itself.
 */
export function systemResolver(sources: Sources = {}): Resolve {
  const { hostsFile = '/etc/hosts', resolvConf = '/etc/resolv.conf', servers, askSystem = lookUp } = sources;
  if (process.platform !== 'linux' && !servers) return askSystem;
  const hosts = fromFiles([hostsFile], () => linesOf(hostsFile).filter(([address = '']) => isIP(address)));
  const settings = fromFiles([resolvConf], () => linesOf(resolvConf));

  return async (host, signal) => {
    const listed = hosts().filter((words) => words.includes(host.replace(/\.$/, ''), 1));
    if (listed.length > 0) return listed.map(([address = '']) => address);

    // One for each look-up, so that nothing is cached and cancelling it harms no other.
    const resolver = new Resolver({ timeout: 1000, tries: 3 });
    if (servers) resolver.setServers(servers);
    signal.addEventListener('abort', () => resolver.cancel(), { once: true });
    let failure: unknown;
    for (const name of candidatesFor(host, settings())) {
      signal.throwIfAborted();
      const addresses = await ask(resolver, name).catch((error: unknown) => void (failure = error));
      if (addresses?.length) return addresses;
    }
    if (failure) throw failure;
    return askSystem(host);
  };
}

async function lookUp(host: string): Promise<string[]> {
  return (await lookup(host, { all: true })).map(({ address }) => address);
}

/** Empty if the name does not exist. */
async function ask(resolver: Resolver, name: string): Promise<string[]> {
  let timer: NodeJS.Timeout | undefined;
  const answers = await Promise.allSettled(
    [resolver.resolve4(name), resolver.resolve6(name)].map(async (query) => {
      const addresses = await query;
      timer ??= setTimeout(() => resolver.cancel(), OTHER_FAMILY_MS);
      return addresses;
    }),
  );
  clearTimeout(timer);
  const addresses = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  for (const answer of addresses.length > 0 ? [] : answers)
    if (answer.status === 'rejected' && !['ENOTFOUND', 'ENODATA'].includes(answer.reason.code)) throw answer.reason;
  return addresses;
}

function candidatesFor(host: string, settings: string[][]): string[] {
  if (host.endsWith('.')) return [host];
  const domains = settings.findLast(([key]) => key === 'search' || key === 'domain')?.slice(1) ?? [];
  const ndots = settings.flat().findLast((word) => /^ndots:\d+$/.test(word)) ?? 'ndots:1';
  const searched = domains.filter((domain) => domain !== '.').map((domain) => `${host}.${domain}`);
  return host.split('.').length > Number(ndots.split(':')[1]) ? [host, ...searched] : [...searched, host];
}

function linesOf(path: string): string[][] {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').toLowerCase().split('\n') : [];
  return lines.map((line) => line.replace(/[#;].*/, '').match(/\S+/g) ?? []);
}
