import type { Command } from 'commander';
import { collect, type FrontdeskClient, type ServerStatus } from '#client';
import { isOwner } from '#manifest/caller';
import { parseOrgId, parseServerName } from '../../shared/arguments.js';
import { connect } from '../../shared/connection/connection.js';
import { UsageError } from '../../shared/failure.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { statusLines } from '../../shared/terminal/status-lines.js';
import { eventLines } from './event-lines.js';

interface StatusOptions {
  orgId?: string;
  server?: string;
  refresh?: boolean;
  watch?: boolean;
}

export function addStatus(program: Command, context: Context): void {
  program
    .command('status')
    .description('Show which servers are up, and where they differ from what was declared')
    .argument('[org_id]', 'the domain (default: all that you may see)', parseOrgId)
    .option('--refresh', 'probe the servers first; for their publishers')
    .option('--server <name>', 'show and refresh only this server of the domain', parseServerName)
    .option('--watch', 'then print each change as it happens, until Ctrl-C')
    .addHelpText('after', examples('status', 'status payments --refresh', 'status --watch --json'))
    .action((orgId: string | undefined, options: StatusOptions) => status(context, { ...options, orgId }));
}

async function status(context: Context, options: StatusOptions): Promise<void> {
  if (options.server !== undefined && options.orgId === undefined) throw new UsageError('--server needs an org id.');
  if (options.watch) return watch(context, options);
  const servers = await readStatus(context, connect(context), options);
  context.output.result({ servers }, statusLines(servers, context.globals().url));
}

async function watch(context: Context, options: StatusOptions): Promise<void> {
  const { io, output } = context;
  const signal = io.stopSignal();
  const client = connect(context, signal);
  try {
    // Taken before the table is read, so that no change falls between the two.
    const { next_cursor: since } = await client.changes.list({ since: 'now' });
    const servers = await readStatus(context, client, options);
    output.event({ servers }, [...statusLines(servers, context.globals().url), '']);
    output.note('Watching for changes. Press Ctrl-C to stop.');
    const onRetry = (error: Error, delayMs: number): void =>
      output.note(`${error.message} Trying again in ${Math.ceil(delayMs / 1000)} s.`);
    for await (const event of client.changes.watch({ since, orgId: options.orgId, signal: io.stdoutClosed, onRetry })) {
      if ('server' in event.data && event.data.server !== (options.server ?? event.data.server)) continue;
      output.event(event, eventLines(event));
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

async function readStatus(context: Context, client: FrontdeskClient, options: StatusOptions): Promise<ServerStatus[]> {
  const { orgId, server, refresh } = options;
  if (orgId === undefined) {
    if (refresh) await refreshOwn(context, client);
    return collect(client.statuses.all());
  }
  const { servers } = await (refresh
    ? context.output.during(`Probing the servers of ${orgId}`, () => client.statuses.refresh(orgId, { server }))
    : client.statuses.get(orgId));
  return servers.filter((each) => each.server === (server ?? each.server));
}

/** Probes the servers of every domain that the caller may publish. */
async function refreshOwn({ output }: Context, client: FrontdeskClient): Promise<void> {
  const caller = await client.identity.get();
  const orgIds = new Set((await collect(client.statuses.all())).map(({ org_id }) => org_id));
  const own = [...orgIds].filter((orgId) => isOwner(caller, orgId));
  if (own.length === 0) throw new UsageError('You publish no domain with a server. Name the domain to refresh.');
  for (const [index, orgId] of own.entries()) {
    await output.during(`Probing the servers of ${orgId}, ${index + 1} of ${own.length}`, () =>
      client.statuses.refresh(orgId),
    );
  }
}
