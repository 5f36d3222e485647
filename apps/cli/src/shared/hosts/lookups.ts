import type { LookupFunction } from 'node:net';
import { isLoopback, withScheme } from '#client';
import { agentCapabilities, isDnsName } from '#formats';
import { isOrgId } from '#manifest';
import type { Route } from '#outbound/http/route';
import { checkToken, storedAdminToken, namedUrl, registryToken, registryUrl } from '../connection/connection.js';
import { readTlsFiles, type TlsFiles } from '../credentials/tls-files.js';
import { UsageError } from '../failure.js';
import type { Context } from '../terminal/context.js';

/** One request for a document. */
export interface Lookup {
  url: URL;
  /** The Host header, where it is not the URL's own. */
  host?: string;
  token?: string;
  tls?: TlsFiles;
  /** Set where the target itself is asked, and not a registry on its behalf. */
  isDirect?: boolean;
  resolve?: LookupFunction;
  /** Set once the way to the origin is decided, in place of `resolve`. */
  route?: Route;
}

export interface LookupOptions {
  direct?: boolean;
  anonymous?: boolean;
  /** Set if the target is a copy of this host's document. */
  asHost?: string;
}

/** Where to ask for a target, and with which token. A later lookup is for when the one before finds no domain. */
export async function planLookups(context: Context, target: string, options: LookupOptions): Promise<Lookup[]> {
  const lookups = await addressesOf(context, target, options);
  const urls = lookups.map(({ url }) => url);
  const tls = tlsFor(context, urls, options);
  return lookups.map((lookup) => ({ ...lookup, tls }));
}

export function tlsFor({ io }: Context, urls: URL[], { anonymous }: LookupOptions): TlsFiles | undefined {
  const files = urls.some(({ protocol }) => protocol === 'https:') ? readTlsFiles(io) : undefined;
  return anonymous ? { ca: files?.ca } : files;
}

async function addressesOf(context: Context, target: string, options: LookupOptions): Promise<Lookup[]> {
  const { direct, anonymous, asHost } = options;
  const own = documentUrl(target);
  const name = target.toLowerCase();
  const looksLikeOrgId = isOrgId(name) && !name.includes('.') && !isLoopback(name);
  if (direct || !(hasRegistryFor(context, own) || looksLikeOrgId)) {
    return [{ url: own, isDirect: true, token: anonymous ? undefined : hostToken(context) }];
  }
  // No registry can answer for a copy or for another document, and here --token is the registry's.
  if (asHost !== undefined || !own.pathname.endsWith(agentCapabilities.path) || isServerList(targetUrl(target))) {
    return [{ url: own, isDirect: true }];
  }

  const registry = registryUrl(context);
  const token = anonymous ? undefined : await registryToken(context, registry);
  const namedDomain = orgIdAt(own);
  const byPath = (orgId: string): Lookup => ({
    url: new URL(`${registry}/domains/${orgId}${agentCapabilities.path}`),
    token,
  });
  const byHost = { url: new URL(registry + agentCapabilities.path), host: own.host, token };
  if (namedDomain) return [byPath(namedDomain)];
  if (!isOrgId(name)) return [byHost];
  // A host may have one label and an org id may hold dots, so both are tried, the likelier first.
  return looksLikeOrgId ? [byPath(name), byHost] : [byHost, byPath(name)];
}

/** The name under which a target's DNS records are. An IP address, `localhost` or a path has none. */
export function dnsNameOf(target: string): string | undefined {
  const { hostname, pathname } = documentUrl(target);
  const name = hostname.replace(/\.$/, '');
  return pathname === agentCapabilities.path && isDnsName(name) ? name : undefined;
}

export function hasRegistryFor(context: Context, target: URL): boolean {
  return namedUrl(context) !== undefined || localRegistryAnswers(context, target);
}

/** FRONTDESK_TOKEN is the registry's. Only a token typed on this command line is meant for a host. */
export function hostToken(context: Context): string | undefined {
  return checkToken(context.globals().token);
}

/** A local registry stands in for any host, but not for another server on this machine. */
function localRegistryAnswers(context: Context, { hostname, port }: URL): boolean {
  if (storedAdminToken(context.io) === undefined) return false;
  return !isLoopback(hostname) || port === '' || port === new URL(registryUrl(context)).port;
}

/** The domain that a registry's address names. */
export function orgIdAt({ pathname }: URL): string | undefined {
  return /\/domains\/([^/]+)\//.exec(pathname)?.[1];
}

/** Whether it is the address of an MCP Registry's API. */
export function isServerList({ pathname }: URL): boolean {
  return /\/v0(?:\.1)?(?:\/servers)?\/?$/.test(pathname);
}

function documentUrl(target: string): URL {
  const url = targetUrl(target);
  const isDocument = url.pathname.endsWith('.json') || url.pathname.includes('/.well-known/');
  if (!isDocument) url.pathname = url.pathname.replace(/\/+$/, '') + agentCapabilities.path;
  return url;
}

/** As it was typed, with a scheme. */
export function targetUrl(target: string): URL {
  const text = withScheme(target);
  const url = /^https?:\/\/[^@]+$/i.test(text) ? URL.parse(text) : null;
  if (!url) throw new UsageError('Give a host, host:port, org id, or an http(s) URL with no credentials.');
  return url;
}
