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

export interface DiscoverOptions extends LookupOptions, Omit<VerifyOptions, 'team'> {
  dns?: boolean;
  dnsServer?: string;
  verify?: boolean;
}

interface Search {
  context: Context;
  options: DiscoverOptions;
  dns: Dns;
}

export async function discover(context: Context, target: string, options: DiscoverOptions): Promise<void> {
  const team = teamIn(target);
  const advice = `To see what its team offers, run "frontdesk discover ${team}".`;
  if (team && /^[^/]*:/.test(target)) throw new UsageError(`${target} is an entry, and not a team. ${advice}`);
  try {
    await lookUp(context, target, options);
  } catch (error) {
    if (!team || !(error instanceof ProblemError) || error.code !== 'domain_not_found') throw error;
    throw new ProblemError({ ...error.problem, detail: `${target} is not a team or its host. ${advice}` });
  }
}

/** The team of what looks like a search result's id. Without its kind, it may also be a host and a path. */
function teamIn(target: string): string | undefined {
  const [, ofId, ofPath] = /^(?:[a-z_]+:(?!\d+\/)([^/:]+)|([^/:.]+))\/[^/]/.exec(target) ?? [];
  return [ofId, ofPath].find((name) => name !== undefined && isOrgId(name) && !isLoopback(name));
}

async function lookUp(context: Context, target: string, options: DiscoverOptions): Promise<void> {
  const search = { context, options, dns: new Dns(options.dnsServer, timeoutMs(context)) };
  const name = options.asHost === undefined ? dnsNameOf(target) : undefined;
  if (options.dns) {
    if (!name) throw new UsageError('--dns needs a host name, and not an IP address, localhost or a path.');
    if (await showPointed(search, target, await askDns(search, name))) return;
    if (await showAnnouncement(search, name)) return;
    const sought = options.verify ? 'point to a signed document of' : 'announce';
    throw new CliError('dns_not_found', `DNS has no records that ${sought} ${name}. "frontdesk dns" prints them.`);
  }

  const planned = await planLookups(context, target, options);
  const lookups = planned.map((lookup) =>
    lookup.isDirect ? { ...lookup, resolve: search.dns.lookupFor(lookup.url) } : lookup,
  );
  if (isServerList(targetUrl(target))) {
    if (options.verify) throw new UsageError('Only an agent-capabilities.json is signed, and this is a server list.');
    const failure = await showOtherFormat(context, target, lookups[0]!);
    if (failure) throw failure;
    return;
  }
  try {
    await show(search, lookups, options.asHost);
  } catch (miss) {
    if (!lookups[0]!.isDirect || !showsNoDocument(miss)) throw miss;
    await lookFurther(search, target, lookups[0]!, name, miss);
  }
}

/** From what says most to what says least. A DNS server that does not answer counts as one with no records. */
async function lookFurther(
  search: Search,
  target: string,
  lookup: Lookup,
  name: string | undefined,
  miss: unknown,
): Promise<void> {
  let hasDns = name !== undefined;
  const unlessSilent = (error: unknown): undefined => {
    if (!(error instanceof UnreachableError)) throw error;
    hasDns = false;
    return undefined;
  };
  if (name && (await showPointed(search, target, await askDns(search, name).catch(unlessSilent)))) return;
  const triesFormats = miss instanceof ProblemError && !search.options.verify;
  const failure = triesFormats ? await showOtherFormat(search.context, target, lookup) : miss;
  if (!failure) return;
  if (name && hasDns && (await showAnnouncement(search, name).catch(unlessSilent))) return;
  // A registry's own refusal has a code that programs know.
  const isRegistrys = miss instanceof ProblemError && miss.code !== 'unexpected_reply';
  throw isRegistrys ? miss : failure;
}

async function showOtherFormat(context: Context, target: string, lookup: Lookup): Promise<CliError | undefined> {
  // Loaded late, since the readers would slow every other command down.
  const { showCatalog } = await import('./other-formats.js');
  return showCatalog(context, targetUrl(target), lookup);
}

function askDns({ context, dns }: Search, name: string): Promise<URL | undefined> {
  context.output.note(`Asking DNS about ${name}`);
  return findPointer(dns, name);
}

async function showPointed(search: Search, target: string, url: URL | undefined): Promise<boolean> {
  if (!url) return false;
  // Only DNS vouches for this address, so it gets no token and no client certificate, and counts as a copy.
  const lookup = { url, tls: { ca: readTlsFiles(search.context.io)?.ca }, resolve: search.dns.lookupFor(url) };
  await show(search, [lookup], target);
  return true;
}

async function showAnnouncement({ context, options, dns }: Search, name: string): Promise<boolean> {
  const announcement = options.verify ? undefined : await findAnnouncement(dns, name);
  if (announcement) context.output.result(announcement, announcementLines(announcement));
  return announcement !== undefined;
}

/** A refusal, a redirect or a bad certificate is the host's answer, and nothing else may overrule it. */
function showsNoDocument(error: unknown): boolean {
  if (error instanceof ProblemError) return error.status === 404 || error.status === 200;
  return error instanceof UnreachableError && NOTHING_THERE.has((error.cause as NodeJS.ErrnoException).code ?? '');
}

/** `copyOf` is the team's host, if the lookups lead somewhere else. */
async function show({ context, options, dns }: Search, lookups: Lookup[], copyOf: string | undefined): Promise<void> {
  const home = copyOf === undefined ? undefined : targetUrl(copyOf);
  const team = home && { url: home, resolve: dns.lookupFor(home) };
  let firstMiss: ProblemError | undefined;
  for (const lookup of lookups) {
    const { url, host, token, tls } = lookup;
    const shown = [token && 'a token', tls?.cert && 'a certificate'].filter(Boolean).join(' and ');
    context.output.note(`Asking ${url.href}${host ? ` for ${host}` : ''}, ${shown ? `with ${shown}` : 'anonymously'}`);
    try {
      const document = await (options.verify
        ? fetchVerified(context, lookup, { ...options, team })
        : fetchDocument(lookup, networkOf(context)));
      return context.output.result(document, documentLines(document));
    } catch (error) {
      if (!(error instanceof ProblemError) || error.status !== 404) throw error;
      firstMiss ??= error;
    }
  }
  throw firstMiss;
}
