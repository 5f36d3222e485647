import type { Command } from 'commander';
import { parseOrgId, parseServerName } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { indent } from '../shared/terminal/layout.js';
import { driftText } from '../shared/terminal/status-lines.js';

export function addAccept(program: Command, context: Context): void {
  program
    .command('accept')
    .description("Accept a server's changed tools, once you have read them in its status")
    .argument('<org_id>', 'the domain', parseOrgId)
    .argument('<server>', 'the server', parseServerName)
    .requiredOption('--digest <digest>', 'from "frontdesk status", so that nothing unread is accepted')
    .addHelpText('after', examples('status payments', 'accept payments charges --digest DIGEST'))
    .action((orgId: string, server: string, { digest }: { digest: string }) => accept(context, orgId, server, digest));
}

async function accept(context: Context, orgId: string, server: string, digest: string): Promise<void> {
  const status = await connect(context).servers.acceptChanges(orgId, server, { digest });
  const left = indent(status.drift.map(driftText));
  context.output.result(status, [
    `Accepted the tools of ${orgId}/${server}.`,
    ...(left.length > 0 ? ['This drift stays until the manifest or the server changes:', ...left] : []),
  ]);
}
