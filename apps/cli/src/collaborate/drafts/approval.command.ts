import type { Command } from 'commander';
import type { ApprovalDetail, ApprovalList, ApprovalSummary } from '#client';
import { parseId, parseOrgId } from '../../shared/arguments.js';
import { connect } from '../../shared/connection/connection.js';
import { changeLines, strandedLines } from '../../shared/terminal/changes.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { shortTime, table } from '../../shared/terminal/layout.js';
import { showInvisible } from '../../shared/terminal/printable.js';
import { printPublication } from '../../shared/terminal/publication.js';

export function addApproval(program: Command, context: Context): void {
  const { output } = context;
  const group = program
    .command('approval')
    .description('Review and decide the publishes that wait for a second person')
    .addHelpText('after', examples('approval list payments', 'approval approve payments 3f9c2a71d04b8e65'));
  const inDomain = (name: string): Command => group.command(name).argument('<org_id>', 'the domain', parseOrgId);
  const about = (name: string): Command =>
    inDomain(name)
      .argument('<id>', 'the approval', parseId)
      .addHelpText('after', examples(`approval ${name} payments 3f9c2a71d04b8e65`));

  inDomain('list')
    .description("List a domain's approvals, newest first")
    .addHelpText('after', examples('approval list payments'))
    .action(async (orgId: string) => {
      const list = await connect(context).approvals.list(orgId);
      output.result(list, listLines(orgId, list));
    });
  about('show')
    .description('Show what an approval would change')
    .action(async (orgId: string, id: string) => {
      const detail = await connect(context).approvals.get(orgId, id);
      output.result(detail, detailLines(detail));
    });
  about('approve')
    .description("Approve another's request, which publishes it")
    .option('--digest <digest>', 'approve only if this is its content')
    .option('--allow-breaking', "go ahead even if another domain's requires would be stranded")
    .action(async (orgId: string, id: string, options: { digest?: string; allowBreaking?: boolean }) => {
      const { approvals } = connect(context);
      // An approval's content never changes, so its id already names one digest.
      const digest = options.digest ?? (await approvals.get(orgId, id)).digest;
      printPublication(output, await approvals.approve(orgId, id, { digest, allow_breaking: options.allowBreaking }));
    });
  about('reject')
    .description("Reject another's request")
    .option('--reason <text>', 'why, in one line')
    .action(async (orgId: string, id: string, { reason }: { reason?: string }) =>
      output.result(await connect(context).approvals.reject(orgId, id, { reason }), [`Rejected ${id}.`]),
    );
}

function listLines(orgId: string, { require_approval, approvals }: ApprovalList): string[] {
  const rows = approvals.map((one) => [one.id, one.status, shortTime(one.created_at), one.requester, originOf(one)]);
  return [
    ...(rows.length > 0 ? table([['ID', 'STATUS', 'ASKED', 'BY', 'FROM'], ...rows]) : []),
    `${orgId} ${require_approval ? 'requires' : 'does not require'} approval.`,
  ];
}

function detailLines({ changes = [], stranded = [], ...approval }: ApprovalDetail): string[] {
  const facts = [
    ['Status', approval.status],
    ['Asked by', approval.requester],
    ['From', originOf(approval)],
    ['Digest', approval.digest],
    ['Decided by', approval.decided_by],
    ['Reason', approval.reason],
    ['Revision', approval.revision],
  ];
  // Each change is shown with its new value, since a summary says only that a text has changed.
  const described = changes.flatMap((change) => [
    ...changeLines([change]),
    ...(change.after === undefined ? [] : [`    ${JSON.stringify(change.after)}`]),
  ]);
  return [...table(facts.filter(([, value]) => value)), ...described.map(showInvisible), ...strandedLines(stranded)];
}

function originOf({ draft, rollback_of, commit }: ApprovalSummary): string {
  if (draft !== undefined) return `draft ${draft}`;
  return rollback_of === undefined ? (commit ?? 'upload') : `rollback to ${rollback_of}`;
}
