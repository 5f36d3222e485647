import { agentCapabilities } from '#formats';
import { DialError } from '#outbound';
import type { Route } from '#outbound/http/route';
import type { TlsFiles } from '../../shared/credentials/tls-files.js';
import { CliError } from '../../shared/failure.js';
import { locateWithin, addressClassOf } from '../../shared/hosts/address-class.js';
import { exchange } from '../../shared/hosts/fetch-document.js';
import type { Dns } from '../../shared/hosts/resolver.js';
import type { Network } from '../../shared/network.js';
import { type Answer, toAnswer } from './answer.js';
import { isExpected } from './report.js';

export const DOCUMENT = agentCapabilities.path;
export const METADATA = '/.well-known/oauth-protected-resource';

/** What every request of one run shares. */
export interface SiteNetwork extends Network {
  dns: Dns;
  tls?: TlsFiles;
}

interface Access {
  /** Set once one is known to answer, so that every check sees the same server. */
  route?: Route;
  /** The Host header, where it is not the URL's own. */
  host?: string;
}

interface Request {
  token?: string;
  headers?: Record<string, string>;
}

/**
 * A host or a registry that the user named. It gets the client certificate, and a token only where a check passes one.
 */
export class Site {
  readonly url: URL;

  /** `base` has no final slash. */
  constructor(
    readonly base: string,
    readonly network: SiteNetwork,
    readonly access: Access = {},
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

  with(access: Access, path = ''): Site {
    return new Site(this.base + path, this.network, { ...this.access, ...access });
  }

  async get(path: string, { token, headers }: Request = {}): Promise<Answer> {
    const { network, access } = this;
    const url = new URL(this.base + path);
    const lookup = { ...access, url, token, tls: network.tls, resolve: network.dns.lookupFor(url) };
    return toAnswer(await exchange(lookup, network, headers));
  }

  /** Like `get`, but returns an expected failure, for a check that explains it. */
  attempt(path: string): Promise<Answer | Error> {
    return this.get(path).catch((error: unknown) => (isExpected(error) ? error : Promise.reject(error)));
  }
}

/** What a site answered for its document, when asked with no token. */
export interface FetchedDocument {
  site: Site;
  answer: Answer;
  /** The token that this site may be sent. */
  token?: string;
  /** Set if the document was fetched through the registry, because the host gave none. */
  isViaRegistry?: boolean;
}

/** Reads a link that a site gave. Unless it leads to a place that the user named, the address policy applies. */
export async function follow(from: FetchedDocument, link: URL, registry: Site | undefined): Promise<Answer> {
  const named = [from.site, registry].find((site) => site?.url.origin === link.origin);
  const { network } = from.site;
  const path = link.pathname + link.search;
  if (named) return new Site(link.origin, named.network, { route: named.access.route }).get(path);

  const addressClass = from.answer.address ? addressClassOf(from.answer.address) : 'public';
  if (!/^https?:$/.test(link.protocol)) throw new CliError('bad_link', `${link.protocol} is not http or https.`);
  const url = new URL(link.origin + path);
  const route = await locateWithin(addressClass, url.href, network, (name) => network.dns.addresses(name)).catch(
    (error: unknown) => {
      if (!(error instanceof DialError)) throw error;
      throw new CliError(error.blocked ? 'address_refused' : 'bad_link', `${url.origin}: ${error.message}`);
    },
  );
  return toAnswer(await exchange({ url, route, tls: { ca: network.tls?.ca } }, network));
}

/** Whether the address policy kept a link from being read, which says nothing of whether it works. */
export function wasNotFollowed(error: unknown): boolean {
  return error instanceof CliError && error.code === 'address_refused';
}
