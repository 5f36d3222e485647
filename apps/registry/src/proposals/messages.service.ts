import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { NewMessage, SentMessage } from '#client/schemas';
import type { Transaction } from '../platform/database/database.js';
import type { Conversation, Message } from '../platform/database/generated/client.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../platform/http/audit-context.js';
import { ChangeLog } from '../state/change-log/change-log.js';
import { checkSize, digestOf } from './content.js';
import { ConversationAccess } from './conversation-access.js';
import { IDLE_DAYS, MAX_MESSAGES, MAX_SESSIONS, RETRY_MS } from './limits.js';
import { MessageWriter } from './message-writer.js';
import { envelopeOf, type Pair } from './rows.js';

const HOUR_MS = 3_600_000;

/** Takes interagent/v1 messages from one team to another. */
@Injectable()
export class MessagesService {
  constructor(
    private readonly changes: ChangeLog,
    private readonly access: ConversationAccess,
    private readonly writer: MessageWriter,
  ) {}

  async send(context: AuditContext, sender: string, request: NewMessage): Promise<SentMessage> {
    checkSize(request);
    const { schema: _, to, session_id, turn, idempotency_key: key, skip_repeat: __, ...fields } = request;
    const candidates = await this.access.candidates(context.caller, to);

    return this.changes.write(context, async (write) => {
      const { tx } = write;
      const { recipient, known } = await findSession(tx, sender, session_id, candidates);
      const pair = { fromOrg: sender, toOrg: recipient ?? '' };
      if (!known) await this.access.checkBothDomains(tx, sender, recipient);
      // The digest leaves out the timestamp, which a retry may set again.
      const digest = digestOf([pair.toOrg, session_id, { ...fields, timestamp: undefined }]);
      let message = await this.writer.sentWith(tx, sender, key, digest);
      message ??= known && (await repeatedIn(tx, known, sender, request, digest));
      const created = message === null;
      if (message === null) {
        checkTurn(known?.turns ?? 0, turn);
        const conversation = known ?? (await begin(tx, pair, session_id));
        const next = { conversation, sender, fields, digest, idempotencyKey: key };
        message = (await this.writer.append(write, [next], new Date()))[0]!;
      }
      write.audit({ conversation: message.conversationId, to: pair.toOrg, turn: message.turn });
      return { message: envelopeOf(message), created, conversation_id: message.conversationId };
    });
  }
}

/** Finds the conversation of a session. A team may answer a domain that it cannot see, if that domain wrote first. */
async function findSession(
  tx: Transaction,
  sender: string,
  sessionId: string,
  candidates: { orgId: string; isSeen: boolean }[],
): Promise<{ recipient?: string; known: Conversation | null }> {
  for (const { orgId, isSeen } of candidates) {
    const eitherWay = [
      { fromOrg: sender, toOrg: orgId },
      { fromOrg: orgId, toOrg: sender },
    ];
    const known = await tx.conversation.findFirst({ where: { sessionId, OR: eitherWay } });
    if (known || isSeen) return { recipient: orgId, known };
  }
  return { known: null };
}

async function repeatedIn(
  tx: Transaction,
  { id: conversationId }: Conversation,
  fromOrg: string,
  { turn, skip_repeat }: NewMessage,
  digest: string,
): Promise<Message | null> {
  if (turn !== undefined) return tx.message.findFirst({ where: { conversationId, turn, fromOrg, digest } });
  if (!skip_repeat) return null;
  const last = await tx.message.findFirst({ where: { conversationId, fromOrg }, orderBy: { turn: 'desc' } });
  return last?.digest === digest && Date.now() - last.createdAt.getTime() < RETRY_MS ? last : null;
}

function checkTurn(last: number, stated: number | undefined): void {
  if (last >= MAX_MESSAGES) {
    throw new FrontdeskError('too_many', `A conversation may have ${MAX_MESSAGES} messages. Use a new session_id.`);
  }
  if (stated !== undefined && stated !== last + 1) {
    const advice = 'Read what you have missed and send it again, or leave out `turn`.';
    throw new FrontdeskError('out_of_turn', `The next turn is ${last + 1}, not ${stated}. ${advice}`);
  }
}

async function begin(tx: Transaction, pair: Pair, sessionId: string): Promise<Conversation> {
  const now = new Date();
  const begun = await tx.conversation.findMany({ where: { ...pair, proposal: null }, orderBy: { updatedAt: 'asc' } });
  if (begun.length >= MAX_SESSIONS) {
    const { id, updatedAt } = begun[0]!;
    if (now.getTime() - updatedAt.getTime() < IDLE_DAYS * 24 * HOUR_MS) {
      const limit = `A team may begin ${MAX_SESSIONS} conversations with another in ${IDLE_DAYS} days`;
      throw new FrontdeskError('too_many', `${limit}. Use the session_id of an earlier one.`);
    }
    await tx.conversation.delete({ where: { id } });
  }
  return tx.conversation.create({
    data: { id: randomUUID(), ...pair, sessionId, turns: 0, sharedBy: [], createdAt: now, updatedAt: now },
  });
}
