import { type Command, InvalidArgumentError, Option } from 'commander';
import type { NewPeer, Peer, PeerSync } from '#client';
import { decodeText } from '#manifest';
import { PEER_TYPES } from '#peers';
import { each, parseLifetime, parseOrgId } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import { FailedResult, UsageError } from '../shared/failure.js';
import { readInput } from '../shared/files.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { count, indent, shortTime, table } from '../shared/terminal/layout.js';

interface AddOptions extends Pick<NewPeer, 'name' | 'type' | 'visibility' | 'include' | 'exclude' | 'host'> {
  org?: string;
  scope?: string[];
  group?: string[];
  key?: string;
  maxAge?: number | 'never';
  sync: boolean;
}

const MAX_KEY_BYTES = 20_000;

export function addPeer(program: Command, context: Context): void {
  const peer = program
    .command('peer')
    .description('Manage the other catalogs that the registry follows')
    .addHelpText('after', examples('peer add https://api.payments.internal', 'peer list'));
  const withName = (name: string, description: string): Command =>
    peer
      .command(name)
      .description(description)
      .argument('<name>', 'its name, from "peer list"', parseName)
      .addHelpText('after', examples(`peer ${name} payments`));

  peer
    .command('add')
    .description('Follow a catalog, and read it for the first time')
    .argument('<address>', "the URL of its document, or of its host's root")
    .option('--name <name>', 'what to call it (default: from the URL)', parseName)
    .addOption(new Option('--type <type>', 'its format (default: auto)').choices(PEER_TYPES))
    .option('--org <org_id>', 'the domain, for a document that names none', parseOrgId)
    .addOption(
      new Option('--visibility <level>', 'who may see its entries (default: internal)').choices([
        'public',
        'internal',
        'restricted',
      ]),
    )
    .option('--scope <scope>', 'restrict it to callers with this scope (repeatable)', each(String))
    .option('--group <group>', 'or to callers in this group (repeatable)', each(String))
    .option('--include <pattern>', 'copy only these names (repeatable)', each(String))
    .option('--exclude <pattern>', 'leave out these names (repeatable)', each(String))
    .option('--key <file>', 'public keys that must have signed its documents')
    .option('--host <host>', "with --key, the host that signatures must name, if not the URL's")
    .option('--max-age <age>', 'with --key, how old a signature may be, such as 7d', parseLifetime)
    .option('--no-sync', 'leave the first read to the schedule')
    .addHelpText(
      'after',
      examples(
        'peer add https://api.payments.internal --name payments --visibility public',
        "peer add https://registry.example.com --type mcp-registry --include 'com.example/*'",
      ),
    )
    .action((url: string, options: AddOptions) => add(context, url, options));
  peer
    .command('list')
    .description('List the peers and their state')
    .addHelpText('after', examples('peer list'))
    .action(() => list(context));
  withName('remove', 'Stop following a peer, and remove its entries').action(async (name: string) => {
    await connect(context).peers.delete(name);
    context.output.result({ name, removed: true }, [`Removed ${name}.`]);
  });
  withName('sync', 'Read a peer now').action(async (name: string) => report(context, await syncNow(context, name)));
}

function parseName(text: string): string {
  if (/^[a-z\d][a-z\d._-]*$/.test(text)) return text;
  throw new InvalidArgumentError('A name has a-z, 0-9, ".", "_" and "-", and starts with a letter or digit.');
}

async function add(context: Context, url: string, options: AddOptions): Promise<void> {
  const { org, scope: scopes, group: groups, key, maxAge, sync, ...fields } = options;
  const visible_to = (scopes ?? groups) && { scopes, groups };
  const { peers } = connect(context);
  const added = await peers.create({
    ...fields,
    url,
    org_id: org,
    visibility: fields.visibility ?? (visible_to && 'restricted'),
    visible_to,
    key: key && (await readKey(context, key)),
    max_age_seconds: maxAge === 'never' ? undefined : maxAge,
  });
  context.output.note(`Following ${added.name}, as ${added.visibility}.`);
  report(context, sync ? await syncNow(context, added.name) : { peer: added, changed: 0, removed: 0 });
}

function syncNow(context: Context, name: string): Promise<PeerSync> {
  return context.output.during(`Reading ${name}`, () => connect(context).peers.sync(name));
}

async function readKey({ io }: Context, file: string): Promise<string> {
  const text = decodeText(await readInput(io, file, MAX_KEY_BYTES));
  if (/PRIVATE KEY|"d"\s*:/.test(text)) throw new UsageError(`${file} holds a private key. Give the public one.`);
  return text;
}

function report({ output }: Context, result: PeerSync): void {
  const { peer, changed, removed } = result;
  const holds = `${count(peer.domains, 'domain')} and ${count(peer.entries, 'entry', 'entries')}`;
  const line = `${peer.name} is ${peer.status}, with ${holds}. Domains changed: ${changed}, removed: ${removed}.`;
  output.result(result, [line, ...indent(remarksOn(peer))]);
  if (peer.status === 'stale') throw new FailedResult(`${peer.name} cannot be read.`);
}

async function list(context: Context): Promise<void> {
  const { peers } = await connect(context).peers.list();
  const rows = peers.map((one) => [
    one.name,
    one.format ?? one.type,
    one.visibility,
    one.status,
    one.domains,
    one.entries,
    shortTime(one.changed_at ?? '-'),
    one.url,
  ]);
  const lines = [
    ...table([['NAME', 'TYPE', 'VISIBILITY', 'STATUS', 'DOMAINS', 'ENTRIES', 'CHANGED', 'URL'], ...rows]),
    ...peers.flatMap((one) => (remarksOn(one).length > 0 ? ['', `${one.name}:`, ...indent(remarksOn(one))] : [])),
  ];
  context.output.result({ peers }, rows.length > 0 ? lines : ['There is no peer.']);
}

function remarksOn({ stale_since, stale_reason, stale_detail, shadowed, warnings }: Peer): string[] {
  return [
    ...(stale_since ? [`Stale since ${shortTime(stale_since)} (${stale_reason}): ${stale_detail}`] : []),
    ...(shadowed.length > 0 ? [`Not served, since the id is local or an older peer's: ${shadowed.join(', ')}`] : []),
    ...warnings.map((warning) => `warning: ${warning}`),
  ];
}
