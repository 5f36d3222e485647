import { isLoopback, ProblemError, UnreachableError } from '#client';
import { isOrgId } from '#manifest';
import { networkOf, timeoutMs } from '../../shared/connection/connection.js';
import { readTlsFiles } from '../../shared/credentials/tls-files.js';
import { CliError, UsageError } from '../../shared/failure.js';
import { announcementLines, findAnnouncement, findPointer } from '../../shared/hosts/dns-answers.js';
import { fetchDocument } from '../../shared/hosts/fetch-document.js';
import {
  dnsNameOf,
  isServerList,
  type Lookup,
  type LookupOptions,
  planLookups,
  targetUrl,
} from '../../shared/hosts/lookups.js';
import { Dns } from '../../shared/hosts/resolver.js';
import type { Context } from '../../shared/terminal/context.js';
import { documentLines } from './document-lines.js';
import { fetchVerified, type VerifyOptions } from './verify.js';

const NOTHING_THERE = new Set(['ENOTFOUND', 'ENODATA', 'ECONNREFUSED']);

export interface DiscoverOptions extends LookupOptions, Omit<VerifyOptions, 'domainHost'> {
  dns?: boolean;
  dnsServer?: string;
  verify?: boolean;
}

interface Discovery {
  context: Context;
  options: DiscoverOptions;
  dns: Dns;
}

export async function discover(context: Context, target: string, options: DiscoverOptions): Promise<void> {
  const orgId = orgIdInEntryId(target);
  const advice = `To see what its team offers, run "frontdesk discover ${orgId}".`;
  if (orgId && /^[^/]*:/.test(target)) throw new UsageError(`${target} is an entry, and not a team. ${advice}`);
  try {
    await lookUp(context, target, options);
  } catch (error) {
    if (!orgId || !(error instanceof ProblemError) || error.code !== 'domain_not_found') throw error;
    throw new ProblemError({ ...error.problem, detail: `${target} is not a team or its host. ${advice}` });
  }
}

/** The org id in what looks like a search result's id. Without its kind, that may also be a host and a path. */
function orgIdInEntryId(target: string): string | undefined {
  const [, ofId, ofPath] = /^(?:[a-z_]+:(?!\d+\/)([^/:]+)|([^/:.]+))\/[^/]/.exec(target) ?? [];
  return [ofId, ofPath].find((name) => name !== undefined && isOrgId(name) && !isLoopback(name));
}

async function lookUp(context: Context, target: string, options: DiscoverOptions): Promise<void> {
  const discovery = { context, options, dns: new Dns(options.dnsServer, timeoutMs(context)) };
  const name = options.asHost === undefined ? dnsNameOf(target) : undefined;
  if (options.dns) {
    if (!name) throw new UsageError('--dns needs a host name, and not an IP address, localhost or a path.');
    if (await showFromDns(discovery, target, await askDns(discovery, name))) return;
    if (await showAnnouncement(discovery, name)) return;
    const sought = options.verify ? 'point to a signed document of' : 'announce';
    throw new CliError('dns_not_found', `DNS has no records that ${sought} ${name}. "frontdesk dns" prints them.`);
  }

  const planned = await planLookups(context, target, options);
  const lookups = planned.map((lookup) =>
    lookup.isDirect ? { ...lookup, resolve: discovery.dns.lookupFor(lookup.url) } : lookup,
  );
  if (isServerList(targetUrl(target))) {
    if (options.verify) throw new UsageError('Only an agent-capabilities.json is signed, and this is a server list.');
    const failure = await showOtherFormat(context, target, lookups[0]!);
    if (failure) throw failure;
    return;
  }
  try {
    await show(discovery, lookups, options.asHost);
  } catch (miss) {
    if (!lookups[0]!.isDirect || !showsNoDocument(miss)) throw miss;
    await tryFallbacks(discovery, target, lookups[0]!, name, miss);
  }
}

/**
 * Tries the DNS pointer, other formats, then other DNS records: the most detailed source first. A DNS server that does
 * not answer counts as one with no records.
 */
async function tryFallbacks(
  discovery: Discovery,
  target: string,
  lookup: Lookup,
  name: string | undefined,
  miss: unknown,
): Promise<void> {
  let hasDns = name !== undefined;
  const ignoreDnsOutage = (error: unknown): undefined => {
    if (!(error instanceof UnreachableError)) throw error;
    hasDns = false;
    return undefined;
  };
  if (name && (await showFromDns(discovery, target, await askDns(discovery, name).catch(ignoreDnsOutage)))) return;
  const triesFormats = miss instanceof ProblemError && !discovery.options.verify;
  const failure = triesFormats ? await showOtherFormat(discovery.context, target, lookup) : miss;
  if (!failure) return;
  if (name && hasDns && (await showAnnouncement(discovery, name).catch(ignoreDnsOutage))) return;
  // A registry's own refusal has a code that programs know.
  const isRegistrys = miss instanceof ProblemError && miss.code !== 'unexpected_reply';
  throw isRegistrys ? miss : failure;
}

async function showOtherFormat(context: Context, target: string, lookup: Lookup): Promise<CliError | undefined> {
  // Loaded late, since the readers would slow every other command down.
  const { showCatalog } = await import('./other-formats.js');
  return showCatalog(context, targetUrl(target), lookup);
}

function askDns({ context, dns }: Discovery, name: string): Promise<URL | undefined> {
  context.output.note(`Asking DNS about ${name}`);
  return findPointer(dns, name);
}

async function showFromDns(discovery: Discovery, target: string, url: URL | undefined): Promise<boolean> {
  if (!url) return false;
  // Only DNS vouches for this address, so it gets no token and no client certificate, and counts as a copy.
  const lookup = { url, tls: { ca: readTlsFiles(discovery.context.io)?.ca }, resolve: discovery.dns.lookupFor(url) };
  await show(discovery, [lookup], target);
  return true;
}

async function showAnnouncement({ context, options, dns }: Discovery, name: string): Promise<boolean> {
  const announcement = options.verify ? undefined : await findAnnouncement(dns, name);
  if (announcement) context.output.result(announcement, announcementLines(announcement));
  return announcement !== undefined;
}

/** A refusal, a redirect or a bad certificate is the host's answer, and nothing else may overrule it. */
function showsNoDocument(error: unknown): boolean {
  if (error instanceof ProblemError) return error.status === 404 || error.status === 200;
  return error instanceof UnreachableError && NOTHING_THERE.has((error.cause as NodeJS.ErrnoException).code ?? '');
}

/** `copyOf` is the domain's own host, if the lookups lead somewhere else. */
async function show(
  { context, options, dns }: Discovery,
  lookups: Lookup[],
  copyOf: string | undefined,
): Promise<void> {
  const home = copyOf === undefined ? undefined : targetUrl(copyOf);
  const domainHost = home && { url: home, resolve: dns.lookupFor(home) };
  let firstMiss: ProblemError | undefined;
  for (const lookup of lookups) {
    const { url, host, token, tls } = lookup;
    const shown = [token && 'a token', tls?.cert && 'a certificate'].filter(Boolean).join(' and ');
    context.output.note(`Asking ${url.href}${host ? ` for ${host}` : ''}, ${shown ? `with ${shown}` : 'anonymously'}`);
    try {
      const document = await (options.verify
        ? fetchVerified(context, lookup, { ...options, domainHost })
        : fetchDocument(lookup, networkOf(context)));
      return context.output.result(document, documentLines(document));
    } catch (error) {
      if (!(error instanceof ProblemError) || error.status !== 404) throw error;
      firstMiss ??= error;
    }
  }
  throw firstMiss;
}
