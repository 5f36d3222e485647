import { type Command, Option } from 'commander';
import { ProblemError, UnreachableError } from '#client';
import { timeoutMs } from '../connection.js';
import type { Context } from '../context.js';
import { readTlsFiles } from '../credentials/tls-files.js';
import { announcementLines, findAnnouncement, findPointer } from '../discover/dns-answers.js';
import { documentLines } from '../discover/document-lines.js';
import { fetchDocument } from '../discover/fetch-document.js';
import { dnsNameOf, type Lookup, type LookupOptions, planLookups } from '../discover/lookups.js';
import { Dns, parseDnsServer } from '../discover/resolver.js';
import { CliError, UsageError } from '../failure.js';
import { examples } from '../program.js';

const WHO_IS_ASKED = `
With --url, FRONTDESK_URL or a local registry's data folder, that registry answers for the host.
Otherwise the host itself is asked, and gets a token only from --token.
If it has no document, its DNS records are followed. An address from DNS gets no token or certificate.`;
const NOTHING_THERE = new Set(['ENOTFOUND', 'ENODATA', 'ECONNREFUSED']);

interface DiscoverOptions extends LookupOptions {
  dns?: boolean;
  dnsServer?: string;
}

export function addDiscover(program: Command, context: Context): void {
  program
    .command('discover')
    .description('Show what a team offers')
    .argument('<host>', 'a host, host:port, URL or org id')
    .option('--direct', 'ask the host itself even if a registry is known')
    .option('--anonymous', 'send no token or certificate, to see what anyone sees')
    .addOption(new Option('--dns', "follow the host's DNS records without asking the host").conflicts('direct'))
    .option('--dns-server <ip:port>', "ask this DNS server instead of the system's", parseDnsServer)
    .addHelpText('after', WHO_IS_ASKED)
    .addHelpText(
      'after',
      examples(
        'discover api.networking.internal',
        'discover networking-core --anonymous',
        'discover api.networking.internal --dns',
        'discover localhost:8080 --json',
      ),
    )
    .action((target: string, options: DiscoverOptions) => discover(context, target.trim(), options));
}

async function discover(context: Context, target: string, options: DiscoverOptions): Promise<void> {
  const dns = new Dns(options.dnsServer, timeoutMs(context));
  const name = dnsNameOf(target);
  if (options.dns) {
    if (!name) throw new UsageError('--dns needs a host name, and not an IP address, localhost or a path.');
    if (await followDns(context, dns, name)) return;
    throw new CliError('dns_not_found', `DNS has no records that announce ${name}. "frontdesk dns" prints them.`);
  }

  const planned = await planLookups(context, target, options);
  const lookups = planned.map((lookup) =>
    lookup.isDirect ? { ...lookup, resolve: dns.lookupFor(lookup.url) } : lookup,
  );
  try {
    await show(context, lookups);
  } catch (miss) {
    if (!name || !lookups[0]!.isDirect || !showsNoDocument(miss)) throw miss;
    if (!(await followDns(context, dns, name, miss))) throw miss;
  }
}

/** Whether DNS had anything to say. A DNS server that does not answer is reported as `miss`, if there is one. */
async function followDns(context: Context, dns: Dns, name: string, miss?: unknown): Promise<boolean> {
  const rethrow = (error: unknown): never => {
    throw miss && error instanceof UnreachableError ? miss : error;
  };
  context.output.note(`Asking DNS about ${name}`);
  const url = await findPointer(dns, name).catch(rethrow);
  if (url) {
    // Only DNS vouches for this address, so it gets no token and no client certificate.
    await show(context, [{ url, tls: { ca: readTlsFiles(context.io)?.ca }, resolve: dns.lookupFor(url) }]);
    return true;
  }
  const announcement = await findAnnouncement(dns, name).catch(rethrow);
  if (announcement) context.output.result(announcement, announcementLines(announcement));
  return announcement !== undefined;
}

/** A refusal, a redirect or a bad certificate is the host's answer, and DNS must not overrule it. */
function showsNoDocument(error: unknown): boolean {
  if (error instanceof ProblemError) return error.status === 404 || error.status === 200;
  return error instanceof UnreachableError && NOTHING_THERE.has((error.cause as NodeJS.ErrnoException).code ?? '');
}

async function show(context: Context, lookups: Lookup[]): Promise<void> {
  const document = await firstFound(context, lookups);
  context.output.result(document, documentLines(document));
}

async function firstFound(context: Context, lookups: Lookup[]): Promise<object> {
  let firstMiss: ProblemError | undefined;
  for (const lookup of lookups) {
    const { url, host, token, tls } = lookup;
    const shown = [token && 'a token', tls?.cert && 'a certificate'].filter(Boolean).join(' and ');
    context.output.note(`Asking ${url.href}${host ? ` for ${host}` : ''}, ${shown ? `with ${shown}` : 'anonymously'}`);
    try {
      return await fetchDocument(lookup, timeoutMs(context));
    } catch (error) {
      if (!(error instanceof ProblemError) || error.status !== 404) throw error;
      firstMiss ??= error;
    }
  }
  throw firstMiss;
}
