import type { Command } from 'commander';
import { collect, type RevisionSummary } from '#client';
import { parseOrgId, parsePositive } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { shortTime, table } from '../shared/terminal/layout.js';

export function addHistory(program: Command, context: Context): void {
  program
    .command('history')
    .description("List a domain's revisions, newest first")
    .argument('<org_id>', 'the domain', parseOrgId)
    .option('--limit <count>', 'list only the newest ones', parsePositive)
    .addHelpText('after', examples('history payments', 'history payments --limit 1 --json'))
    .action((orgId: string, options: { limit?: number }) => history(context, orgId, options.limit));
}

async function history(context: Context, orgId: string, limit: number | undefined): Promise<void> {
  const revisions = await collect(connect(context).revisions.all(orgId), limit);
  const lines = table([['REVISION', 'PUBLISHED', 'AUTHOR', 'FROM'], ...revisions.map(toRow)]);
  context.output.result({ revisions }, revisions.length > 0 ? lines : [`${orgId} has published nothing yet.`]);
}

function toRow({ revision, created_at, author, approver, commit, rollback_of }: RevisionSummary): string[] {
  const origin =
    rollback_of === undefined ? commit?.replace(/^([\da-f]{12})[\da-f]+$/, '$1') : `rollback to ${rollback_of}`;
  return [
    String(revision),
    shortTime(created_at),
    approver ? `${author}, approved by ${approver}` : author,
    origin ?? '-',
  ];
}
