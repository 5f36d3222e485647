import { registryUrl, timeoutMs } from '../../shared/connection/connection.js';
import { readTlsFiles } from '../../shared/credentials/tls-files.js';
import { UsageError } from '../../shared/failure.js';
import { hasRegistryFor, hostToken, targetUrl } from '../../shared/hosts/lookups.js';
import { Dns } from '../../shared/hosts/resolver.js';
import { proxySettings } from '../../shared/network.js';
import type { Context } from '../../shared/terminal/context.js';
import { checkAccess, checkAuthorization } from './auth.js';
import { checkEtag, checkRevision } from './caching.js';
import { checkLinks } from './links.js';
import { checkConnection, checkDns } from './network.js';
import { checkOauth } from './oauth.js';
import { checkDomain, checkDomains, checkRegistry, checkToken, isLocal, type Registry } from './registry.js';
import { ifAvailable, Unavailable, Report } from './report.js';
import { checkFormats, checkRouting } from './routing.js';
import { checkAllServers, checkServersIn } from './servers.js';
import { checkKeys, checkSignature } from './signature.js';
import { DOCUMENT, type FetchedDocument, Site } from './site.js';
import { checkTls, type FirstRequest } from './tls.js';

/** Shorter than the usual timeout, since a host that does not answer is one of the things to report. */
const DEFAULT_TIMEOUT_MS = 10_000;

export interface DoctorOptions {
  orgId?: string;
  direct?: boolean;
  dnsServer?: string;
  /** Whether --timeout was given. */
  hasTimeout?: boolean;
}

export async function doctor(context: Context, target: string | undefined, options: DoctorOptions): Promise<void> {
  const url = target === undefined ? undefined : targetUrl(target);
  const registry = !url || (!options.direct && hasRegistryFor(context, url)) ? registryUrl(context) : undefined;
  const base = url ? url.origin + url.pathname.replace(DOCUMENT, '').replace(/\/+$/, '') : registry!;
  if (base === registry && (options.orgId ?? options.direct)) {
    throw new UsageError("--org-id and --direct are for a team's host. Name one.");
  }
  if (base !== registry && base !== url?.origin) {
    throw new UsageError(`Give a host without a path, such as ${url?.host}. Name a registry with --url.`);
  }

  const wait = options.hasTimeout ? timeoutMs(context) : DEFAULT_TIMEOUT_MS;
  const dns = new Dns(options.dnsServer, wait);
  const network = { dns, tls: readTlsFiles(context.io), proxy: proxySettings(context.io), timeoutMs: wait };
  const site = new Site(base, network);
  const report = new Report(context.output, base);
  if (base === registry) await examineRegistry(context, report, site);
  else await examineHost(context, report, site, registry ? new Site(registry, network) : undefined, options.orgId);
  report.finish();
}

async function examineRegistry(context: Context, report: Report, site: Site): Promise<void> {
  const firstRequest = await checkReachable(report, site, false);
  if (firstRequest instanceof Unavailable) report.isRegistryDown = true;
  const found = await report.check('registry', firstRequest, (first) => checkRegistry(first.site, false));
  const publicUrl = ifAvailable(found)?.publicUrl;
  const fetched = await report.check('routing', dependingOn(found, firstRequest), (first) =>
    checkRouting(first, { publicUrl }),
  );
  const passesTokens = await report.check('authorization', fetched, checkAuthorization);
  const token = await report.check('token', dependingOn(passesTokens, found), (each) => checkToken(context, each));
  const registry = withToken(found, ifAvailable(token));

  await report.check('etag', fetched, checkEtag);
  const linked = await report.check('links', fetched, (each) => checkLinks(each, ifAvailable(registry)));
  await report.check('oauth', linked, (each) => checkOauth(each, ifAvailable(registry)));
  await report.check('signature', fetched, (each) => checkKeys(each.site));
  await report.check('domains', registry, checkDomains);
  await report.check('servers', registry, checkAllServers);
}

async function examineHost(
  context: Context,
  report: Report,
  host: Site,
  named: Site | undefined,
  wanted: string | undefined,
): Promise<void> {
  const unnamed = new Unavailable('No registry is asked. With --url and without --direct, one is.');
  const found = await report.check('registry', named ?? unnamed, (site) => checkRegistry(site, true));
  const token = await report.check('token', found, (each) => checkToken(context, each));
  const known = withToken(found, ifAvailable(token));
  const registry = ifAvailable(known);
  const served = ifAvailable(await report.check('domain', known, (each) => checkDomain(each, host, wanted)));
  const origin = served?.site;

  const firstRequest = await checkReachable(report, host, origin !== undefined && isLocal(registry!));
  const expected = { orgId: wanted ?? served?.orgId, isServed: served?.isServed };
  const routed = await report.check('routing', firstRequest, (first) => checkRouting(first, expected));
  // As with `discover`: when a registry is known, the token is meant for it and is not sent to the host.
  const atHost = withToken(routed, named ? undefined : hostToken(context));
  const passesTokens = await report.check('authorization', atHost, checkAuthorization);
  await report.check('etag', atHost, checkEtag);
  const isCurrent = await report.check('revision', atHost, (each) => checkRevision(each, origin));
  await report.check('formats', atHost, checkFormats);

  const isViaRegistry = atHost instanceof Unavailable && origin !== undefined;
  if (isViaRegistry) context.output.note('The host gave no document, so the rest is checked through the registry.');
  const fetched = isViaRegistry ? await fetchViaRegistry(origin, registry?.token) : atHost;
  const fullest = await report.check(
    'access',
    isViaRegistry ? fetched : dependingOn(passesTokens, fetched),
    checkAccess,
  );
  const linked = await report.check('links', fetched, (each) => checkLinks(each, registry));
  await report.check('oauth', linked, (each) => checkOauth(each, registry));
  const signed = isViaRegistry ? fetched : dependingOn(isCurrent, fetched);
  await report.check('signature', signed, (each) => checkSignature(each, host, registry));
  // The registry may be sent a token that the host may not, and so shows more servers.
  await (origin
    ? report.check('servers', origin, async (site) =>
        checkServersIn(await site.get(DOCUMENT, { token: registry?.token })),
      )
    : report.check('servers', fullest, checkServersIn));
}

async function checkReachable(
  report: Report,
  site: Site,
  isLocalRegistry: boolean,
): Promise<FirstRequest | Unavailable> {
  const addresses = await report.check('dns', site, () => checkDns(site, isLocalRegistry));
  const connected = await report.check('connection', addresses, (each) => checkConnection(site, each));
  return report.check('tls', connected, checkTls);
}

async function fetchViaRegistry(site: Site, token: string | undefined): Promise<FetchedDocument | Unavailable> {
  return site.get(DOCUMENT).then(
    (answer) => ({ site, answer, token, isViaRegistry: true }),
    (error: Error) => new Unavailable(error.message),
  );
}

function dependingOn<T>(earlier: unknown, input: T | Unavailable): T | Unavailable {
  return earlier instanceof Unavailable ? earlier : input;
}

function withToken<T extends Registry | FetchedDocument>(
  holder: T | Unavailable,
  token: string | undefined,
): T | Unavailable {
  return holder instanceof Unavailable ? holder : { ...holder, token };
}
