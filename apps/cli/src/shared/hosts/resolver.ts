import { type LookupAddress, NODATA, NOTFOUND } from 'node:dns';
import { lookup, Resolver } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { callbackify } from 'node:util';
import { InvalidArgumentError } from 'commander';
import { UnreachableError } from '#client';
import { isDnsName } from '#formats';

const MAX_WAIT_MS = 2500;

export function parseDnsServer(text: string): string {
  const [, v6, v4, port = '53'] = /^(?:\[(.+)\]|([^:]+))(?::(\d{1,5}))?$/.exec(text) ?? [];
  const isValid = isIP(v6 ?? v4 ?? '') === (v6 ? 6 : 4) && Number(port) >= 1 && Number(port) <= 65_535;
  if (isValid || isIP(text)) return text;
  throw new InvalidArgumentError('Give an IP address and a port, such as 10.0.0.2:53 or [::1]:53.');
}

/** The system's DNS servers, or the one that the user named. */
export class Dns {
  readonly #resolver: Resolver;

  constructor(
    private readonly server: string | undefined,
    timeoutMs: number,
  ) {
    this.#resolver = new Resolver({ timeout: Math.ceil(Math.min(timeoutMs / 3, MAX_WAIT_MS)), tries: 2 });
    if (server) this.#resolver.setServers([server]);
  }

  /** Each TXT record at a name, with its strings joined. */
  async texts(name: string): Promise<string[]> {
    if (!isDnsName(name)) return [];
    try {
      // Node reads the bytes as Latin-1.
      return (await this.#resolver.resolveTxt(name)).map((strings) =>
        Buffer.from(strings.join(''), 'latin1').toString(),
      );
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === NOTFOUND || code === NODATA) return [];
      throw new UnreachableError(this.server ? `the DNS server ${this.server}` : 'DNS', error);
    }
  }

  /** The addresses that a request to this host would try. */
  async addresses(name: string): Promise<string[]> {
    const asksServer = this.server && isDnsName(name.replace(/\.$/, ''));
    const found = await (asksServer ? this.#addresses(name) : lookup(name, { all: true }));
    return found.map(({ address }) => address);
  }

  /** How to find a host's address. Undefined where the system's way will do. */
  lookupFor({ hostname }: URL): LookupFunction | undefined {
    if (!this.server || !isDnsName(hostname.replace(/\.$/, ''))) return undefined;
    const addressesOf = callbackify((name: string) => this.#addresses(name));
    return (name, { all }, done) =>
      addressesOf(name, (error, found) => {
        if (error) return done(error, []);
        return all ? done(null, found) : done(null, found[0]!.address, found[0]!.family);
      });
  }

  async #addresses(name: string): Promise<LookupAddress[]> {
    const found = await this.#resolver.resolve4(name).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== NODATA) throw error;
      return this.#resolver.resolve6(name);
    });
    return found.map((address) => ({ address, family: isIP(address) }));
  }
}
