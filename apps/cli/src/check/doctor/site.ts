import { agentCapabilities } from '#formats';
import { DialError } from '#outbound';
import type { TlsFiles } from '../../shared/credentials/tls-files.js';
import { CliError } from '../../shared/failure.js';
import { exchange } from '../../shared/hosts/fetch-document.js';
import { locateWithin, reachOf } from '../../shared/hosts/reach.js';
import { always, type Dns } from '../../shared/hosts/resolver.js';
import { type Answer, toAnswer } from './answer.js';
import { isExpected } from './report.js';

export const DOCUMENT = agentCapabilities.path;
export const METADATA = '/.well-known/oauth-protected-resource';

/** What every request of one run shares. */
export interface Network {
  dns: Dns;
  tls?: TlsFiles;
  timeoutMs: number;
}

interface Route {
  /** Set once one is known to answer, so that every check sees the same server. */
  address?: string;
  /** The Host header, where it is not the URL's own. */
  host?: string;
}

interface Request {
  token?: string;
  headers?: Record<string, string>;
}

/** A place that the user named. It gets the client certificate, and a token only where a check passes one. */
export class Site {
  readonly url: URL;

  /** `base` has no final slash. */
  constructor(
    readonly base: string,
    readonly network: Network,
    readonly route: Route = {},
  ) {
    this.url = new URL(base);
  }

  /** Without the brackets of an IPv6 address or a final dot. */
  get name(): string {
    return this.url.hostname.replace(/^\[|[\].]$/g, '');
  }

  get port(): number {
    return Number(this.url.port || (this.url.protocol === 'https:' ? 443 : 80));
  }

  with(route: Route, path = ''): Site {
    return new Site(this.base + path, this.network, { ...this.route, ...route });
  }

  async get(path: string, { token, headers }: Request = {}): Promise<Answer> {
    const { dns, tls, timeoutMs } = this.network;
    const { address, host } = this.route;
    const url = new URL(this.base + path);
    const resolve = address ? always(address) : dns.lookupFor(url);
    return toAnswer(await exchange({ url, host, token, tls, resolve }, timeoutMs, headers));
  }

  /** For a check that explains why no answer came. */
  attempt(path: string): Promise<Answer | Error> {
    return this.get(path).catch((error: unknown) => (isExpected(error) ? error : Promise.reject(error)));
  }
}

/** What a site answered for its document, when asked with no token. */
export interface Reading {
  site: Site;
  answer: Answer;
  /** The token that this site may be sent. */
  token?: string;
  /** Set where the registry answers for a host that does not. */
  isStandIn?: boolean;
}

/** Reads a link that a site gave. Unless it leads to a place that the user named, the address policy applies. */
export async function follow(from: Reading, link: URL, registry: Site | undefined): Promise<Answer> {
  const named = [from.site, registry].find((site) => site?.url.origin === link.origin);
  const { dns, tls, timeoutMs } = from.site.network;
  const path = link.pathname + link.search;
  if (named) return new Site(link.origin, named.network, { address: named.route.address }).get(path);

  const reach = from.answer.address ? reachOf(from.answer.address) : 'public';
  if (!/^https?:$/.test(link.protocol)) throw new CliError('bad_link', `${link.protocol} is not http or https.`);
  const url = new URL(link.origin + path);
  const { lookup } = await locateWithin(reach, url.href, timeoutMs, (name) => dns.addresses(name)).catch(
    (error: unknown) => {
      if (!(error instanceof DialError)) throw error;
      throw new CliError(error.blocked ? 'address_refused' : 'bad_link', `${url.origin}: ${error.message}`);
    },
  );
  return toAnswer(await exchange({ url, resolve: lookup, tls: { ca: tls?.ca } }, timeoutMs));
}

/** Whether the address policy kept a link from being read, which says nothing of whether it works. */
export function wasNotFollowed(error: unknown): boolean {
  return error instanceof CliError && error.code === 'address_refused';
}
