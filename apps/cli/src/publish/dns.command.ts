import type { Command } from 'commander';
import { FrontdeskClient } from '#client';
import { dnsRecords, isDnsName, zoneLine } from '#formats';
import { ANONYMOUS, type View, viewFor } from '#manifest';
import { parsePositive } from '../shared/arguments.js';
import { namedUrl, registryFetch, registryUrl, timeoutMs } from '../shared/connection/connection.js';
import { CliError, UsageError } from '../shared/failure.js';
import { mayFollow } from '../shared/hosts/dns-answers.js';
import { setting } from '../shared/io.js';
import {
  addManifestOptions,
  DEFAULT_FILE,
  FILE_HELP,
  loadManifest,
  type ManifestOptions,
} from '../shared/manifest/load.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';

const DEFAULT_TTL = 300;
const WHAT_IS_READ = `
With --org-id and no file, the records are those of the domain as it is published.
They point at FRONTDESK_PUBLIC_URL, or else at --url or FRONTDESK_URL, or else at the host itself.`;

interface DnsOptions extends ManifestOptions {
  ttl: number;
}

export function addDns(program: Command, context: Context): void {
  addManifestOptions(program.command('dns'))
    .description("Print the zone records that announce a domain's public entries")
    .argument('[file]', FILE_HELP)
    .option('--ttl <seconds>', 'how long resolvers may keep a record', parsePositive, DEFAULT_TTL)
    .addHelpText('after', WHAT_IS_READ)
    .addHelpText('after', examples('dns --url https://frontdesk.example.com', 'dns --org-id payments --json'))
    .action((file: string | undefined, options: DnsOptions) => dns(context, file, options));
}

async function dns(context: Context, file: string | undefined, options: DnsOptions): Promise<void> {
  const { orgId, ttl } = options;
  const isPublished = file === undefined && orgId !== undefined;
  const view = isPublished ? await publishedView(context, orgId, options) : await fileView(context, file, options);
  if (!view.hosts.some(isDnsName)) {
    throw new CliError('no_host', `${view.org_id} has no host name to put records under. Add "hosts", or pass --host.`);
  }

  const registry = publicUrl(context) ?? (isPublished || namedUrl(context) ? registryUrl(context) : undefined);
  if (!registry) {
    context.output.note('No registry is named, so the records point at the host itself. Name one with --url.');
  } else if (!mayFollow(new URL(registry))) {
    context.output.note(`warning: ${registry} is not an https address, so discover will not follow these records.`);
  }
  const records = dnsRecords(view, registry);
  context.output.result(
    { org_id: view.org_id, records: records.map((record) => ({ ...record, ttl })) },
    records.map((record) => zoneLine(record, ttl)),
  );
}

async function fileView(context: Context, file = DEFAULT_FILE, options: ManifestOptions): Promise<View> {
  const { manifest } = await loadManifest(context, file, options);
  const view = viewFor(ANONYMOUS, { manifest, hosts: manifest.hosts });
  if (view) return view;
  throw new CliError('nothing_public', `Anyone can read DNS, and ${manifest.org_id} has nothing public to put there.`);
}

async function publishedView(context: Context, orgId: string, { host, visibility }: ManifestOptions): Promise<View> {
  if (visibility) throw new UsageError('--visibility applies to a file. Name one.');
  const url = registryUrl(context);
  // With no token and no certificate, the answer is the public view.
  const env = { ...context.io.env, FRONTDESK_CERT_FILE: undefined, FRONTDESK_KEY_FILE: undefined };
  const fetch = registryFetch({ ...context.io, env }, url);
  const view = await new FrontdeskClient({ url, fetch, timeoutMs: timeoutMs(context) }).domains.get(orgId);
  return { ...view, hosts: host ?? view.hosts, supported_protocols: [] };
}

function publicUrl({ io }: Context): string | undefined {
  const text = setting(io.env, 'FRONTDESK_PUBLIC_URL');
  if (text === undefined) return undefined;
  const url = /^https?:\/\/[^?#@]+$/i.test(text) ? URL.parse(text) : null;
  if (url) return url.href.replace(/\/+$/, '');
  throw new UsageError('FRONTDESK_PUBLIC_URL must be an http:// or https:// URL with no credentials or query.');
}
