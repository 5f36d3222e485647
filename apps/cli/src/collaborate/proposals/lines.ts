import type { ConversationSummary, InteragentMessage, ProposalDetail, ProposalSummary } from '#client';
import { indent, shortTime, table } from '../../shared/terminal/layout.js';
import { showInvisible } from '../../shared/terminal/printable.js';

export function statusOf({ status, withdrawn }: ProposalSummary): string {
  return withdrawn ? `${status} (withdrawn)` : status;
}

export function sharingOf({ shared, shared_by }: Pick<ConversationSummary, 'shared' | 'shared_by'>): string {
  if (shared) return 'shared';
  return shared_by.length > 0 ? `private (only ${shared_by[0]} agrees to share)` : 'private';
}

export function proposalTable(proposals: ProposalSummary[]): string[] {
  if (proposals.length === 0) return ['There is no such proposal.'];
  const rows = proposals.map((one) => [
    one.id,
    one.from,
    one.to,
    statusOf(one),
    one.priority,
    showInvisible(one.summary),
  ]);
  return table([['ID', 'FROM', 'TO', 'STATUS', 'PRIORITY', 'SUMMARY'], ...rows]);
}

export function proposalLines(proposal: ProposalDetail): string[] {
  const { id, from, to, priority, capability, links = {}, body } = proposal;
  const facts = [
    ['Id', id],
    ['From', from],
    ['To', to],
    ['Status', statusOf(proposal)],
    ['Priority', priority],
    ['Sent', shortTime(proposal.created_at)],
    ['Sharing', sharingOf(proposal)],
    ...(capability ? [['Asks for', capability]] : []),
    ...Object.entries(links).map(([name, url]) => ['Link', `${name}: ${url}`]),
  ];
  return [proposal.summary, ...indent(table(facts)), ...(body ? ['', ...indent(body.split(/\r?\n/))] : [])].map(
    showInvisible,
  );
}

export function conversationTable(conversations: ConversationSummary[]): string[] {
  if (conversations.length === 0) return ['There is no conversation.'];
  const rows = conversations.map((one) => [
    one.id,
    one.from,
    one.to,
    one.is_proposal ? '(proposal)' : showInvisible(one.session_id),
    one.turns,
    shortTime(one.updated_at),
    sharingOf(one),
  ]);
  return table([['ID', 'FROM', 'TO', 'SESSION', 'TURNS', 'LAST', 'SHARING'], ...rows]);
}

export function messageLines({ turn, timestamp, from, message_type, payload }: InteragentMessage): string[] {
  const content = JSON.stringify(payload ?? {}, undefined, 2).split('\n');
  return [`${turn}. ${from.agent_id}, ${shortTime(timestamp)}: ${message_type}`, ...indent(content)].map(showInvisible);
}
