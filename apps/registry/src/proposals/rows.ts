import type { ConversationSummary, InteragentMessage, ProposalDetail, ProposalSummary } from '#client/schemas';
import type { Conversation, Message, Prisma, Proposal } from '../platform/database/generated/client.js';

export const OPEN = ['pending', 'accepted'];

export type ProposalRow = Proposal & { conversation: Conversation };

export interface Pair {
  fromOrg: string;
  toOrg: string;
}

export function otherSide({ fromOrg, toOrg }: Pair, orgId: string): string {
  return orgId === fromOrg ? toOrg : fromOrg;
}

export function isSide({ fromOrg, toOrg }: Pair, orgId: string): boolean {
  return orgId === fromOrg || orgId === toOrg;
}

export function involving(orgIds: string[]): Prisma.ConversationWhereInput {
  return { OR: [{ fromOrg: { in: orgIds } }, { toOrg: { in: orgIds } }] };
}

export function isShared({ sharedBy }: Conversation): boolean {
  return sharedBy.length === 2;
}

export function toProposalSummary(row: Omit<ProposalRow, 'body' | 'rights'>): ProposalSummary {
  return {
    id: row.id,
    from: row.fromOrg,
    to: row.toOrg,
    status: row.status as ProposalSummary['status'],
    withdrawn: row.withdrawn || undefined,
    summary: row.summary,
    priority: row.priority as ProposalSummary['priority'],
    capability: row.capability ?? undefined,
    links: row.links === null ? undefined : (JSON.parse(row.links) as Record<string, string>),
    created_at: row.createdAt.toISOString(),
    updated_at: row.updatedAt.toISOString(),
    accepted_at: row.acceptedAt?.toISOString(),
    implemented_at: row.implementedAt?.toISOString(),
    shared: isShared(row.conversation),
    shared_by: row.conversation.sharedBy,
  };
}

export function toProposalDetail(row: ProposalRow): ProposalDetail {
  return { ...toProposalSummary(row), body: row.body ?? undefined };
}

export function toConversationSummary(row: Conversation): ConversationSummary {
  return {
    id: row.id,
    session_id: row.sessionId,
    from: row.fromOrg,
    to: row.toOrg,
    turns: row.turns,
    is_proposal: row.id === row.sessionId,
    created_at: row.createdAt.toISOString(),
    updated_at: row.updatedAt.toISOString(),
    shared: isShared(row),
    shared_by: row.sharedBy,
  };
}

export function envelopeOf({ envelope }: Message): InteragentMessage {
  return JSON.parse(envelope) as InteragentMessage;
}
