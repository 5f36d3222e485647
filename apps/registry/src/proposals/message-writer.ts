import { Inject, Injectable } from '@nestjs/common';
import type { InteragentMessage, NewMessage } from '#client/schemas';
import type { Transaction } from '../platform/database/database.js';
import type { Conversation, Message } from '../platform/database/generated/client.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';
import type { Write } from '../state/change-log/change-log.js';
import { otherSide } from './rows.js';

export interface OutgoingMessage {
  conversation: Conversation;
  sender: string;
  /** The envelope's fields that are the sender's to choose. */
  fields: Pick<NewMessage, 'message_type' | 'timestamp' | 'from' | 'payload'>;
  digest?: string;
  idempotencyKey?: string;
}

/** Stores messages with their turn numbers. Writers hold the change log's lock, so no two can get the same number. */
@Injectable()
export class MessageWriter {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /** Appends at most one message to each conversation. */
  async append({ tx, announce }: Write, turns: OutgoingMessage[], now: Date): Promise<Message[]> {
    const messages = turns.map((turn) => this.toRow(turn, now));
    await tx.message.createMany({ data: messages });
    await tx.conversation.updateMany({
      where: { id: { in: messages.map(({ conversationId }) => conversationId) } },
      data: { turns: { increment: 1 }, updatedAt: now },
    });
    for (const { conversation, sender } of turns) {
      const data = { from: sender, to: otherSide(conversation, sender), turn: conversation.turns + 1 };
      announce({ type: 'conversation.changed', subject: conversation.id, data });
    }
    return messages;
  }

  /** The earlier message with this idempotency key, if there is one. */
  async sentWith(tx: Transaction, fromOrg: string, key: string | undefined, digest: string): Promise<Message | null> {
    if (key === undefined) return null;
    const earlier = await tx.message.findUnique({
      where: { fromOrg_idempotencyKey: { fromOrg, idempotencyKey: key } },
    });
    if (earlier && earlier.digest !== digest) {
      const where = `turn ${earlier.turn} of conversation ${earlier.conversationId}`;
      throw new FrontdeskError('already_exists', `This idempotency key was used for other content, in ${where}.`);
    }
    return earlier;
  }

  private toRow(
    { conversation, sender, fields, digest = '', idempotencyKey }: OutgoingMessage,
    createdAt: Date,
  ): Message {
    const { message_type, timestamp = createdAt.toISOString(), from, ...rest } = fields;
    const turn = conversation.turns + 1;
    const envelope: InteragentMessage = {
      schema: 'interagent/v1',
      session_id: conversation.sessionId,
      turn,
      timestamp,
      message_type,
      from: { ...this.agentOf(sender), instance: from?.instance, schemas_supported: from?.schemas_supported },
      to: this.agentOf(otherSide(conversation, sender)),
      ...rest,
    };
    return {
      conversationId: conversation.id,
      turn,
      fromOrg: sender,
      idempotencyKey: idempotencyKey ?? null,
      digest,
      envelope: JSON.stringify(envelope),
      createdAt,
    };
  }

  private agentOf(orgId: string): InteragentMessage['to'] {
    const discovery_url = `${this.settings.publicUrl}/domains/${orgId}/.well-known/agent-card.json`;
    return { agent_id: orgId, discovery_url };
  }
}
