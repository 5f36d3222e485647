import { Injectable } from '@nestjs/common';
import type { ProposalMove } from '#client/schemas';
import type { Transaction } from '../platform/database/database.js';
import type { Write } from '../state/change-log/change-log.js';
import type { NewChange } from '../state/change-log/change.js';
import { KEPT_CLOSED_PROPOSALS } from './limits.js';
import { MessageWriter } from './message-writer.js';
import type { Pair, ProposalRow } from './rows.js';

export interface StatusChange extends ProposalMove {
  withdrawn?: true;
  /** Set if the registry made the change itself, because the capability was published. */
  automatic?: true;
}

export function proposalChanged({ id, fromOrg, toOrg }: Pair & { id: string }, status: string): NewChange {
  return { type: 'proposal.changed', subject: id, data: { from: fromOrg, to: toOrg, status } };
}

/** Changes the status of proposals, and says so in their conversations. */
@Injectable()
export class StatusChanges {
  constructor(private readonly messages: MessageWriter) {}

  /** It takes the same few statements for any number of proposals. */
  async apply(write: Write, proposals: Omit<ProposalRow, 'body'>[], move: StatusChange): Promise<void> {
    const { status, withdrawn } = move;
    const now = new Date();
    await write.tx.proposal.updateMany({
      where: { id: { in: proposals.map(({ id }) => id) } },
      data: {
        status,
        withdrawn,
        updatedAt: now,
        acceptedAt: status === 'accepted' ? now : undefined,
        implementedAt: status === 'implemented' ? now : undefined,
      },
    });
    const fields = { message_type: 'status-report', payload: { type: 'proposal-status', ...move } };
    const turns = proposals.map(({ conversation, fromOrg, toOrg }) => ({
      conversation,
      sender: withdrawn ? fromOrg : toOrg,
      fields,
    }));
    await this.messages.append(write, turns, now);
    for (const proposal of proposals) write.announce(proposalChanged(proposal, status));
    if (status !== 'accepted') await dropOldClosed(write.tx, proposals);
  }
}

async function dropOldClosed(tx: Transaction, pairs: Pair[]): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM conversations WHERE id IN (
      SELECT id FROM (
        SELECT id, row_number() OVER (PARTITION BY from_org, to_org ORDER BY updated_at DESC, id) AS place
        FROM proposals
        WHERE status IN ('implemented', 'rejected') AND (from_org, to_org) IN (
          SELECT * FROM unnest(${pairs.map((pair) => pair.fromOrg)}::text[], ${pairs.map((pair) => pair.toOrg)}::text[]))
      ) closed WHERE place > ${KEPT_CLOSED_PROPOSALS})`;
}
