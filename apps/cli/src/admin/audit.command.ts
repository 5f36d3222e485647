import { type Command, Option } from 'commander';
import { type AuditEvent, collect } from '#client';
import { parseOrgId, parsePositive } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { shortTime, table } from '../shared/terminal/layout.js';

interface AuditOptions {
  outcome?: AuditEvent['outcome'];
  limit: number;
}

export function addAudit(program: Command, context: Context): void {
  program
    .command('audit')
    .description('List writes and refused writes, newest first')
    .argument('[org_id]', 'one domain, as its publisher (default: all, as an admin)', parseOrgId)
    .addOption(new Option('--outcome <outcome>', 'list only these').choices(['done', 'unchanged', 'refused']))
    .option('--limit <count>', 'how many to list', parsePositive, 100)
    .addHelpText('after', examples('audit payments', 'audit --outcome refused --limit 1000 --json'))
    .action((orgId: string | undefined, options: AuditOptions) => audit(context, orgId, options));
}

async function audit(context: Context, orgId: string | undefined, { outcome, limit }: AuditOptions): Promise<void> {
  const found = await collect(connect(context).audit.all({ orgId, outcome }), limit + 1);
  const events = found.slice(0, limit);
  const lines = table([['TIME', 'CALLER', 'ADDRESS', 'ACTION', 'DOMAIN', 'OUTCOME', 'DETAIL'], ...events.map(toRow)]);
  context.output.result({ events }, events.length > 0 ? lines : ['Nothing is recorded.']);
  if (found.length > limit) context.output.note('There are older events. To see them, raise --limit.');
}

function toRow({ at, caller, address, action, org_id, outcome, code, detail }: AuditEvent): string[] {
  const facts = Object.entries(detail).map(
    ([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return [shortTime(at), caller, address, action, org_id ?? '-', outcome, [code, ...facts].join(' ')];
}
