import { Injectable } from '@nestjs/common';
import type * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Database, type Transaction } from '../platform/database/database.js';
import { type Conversation, Prisma } from '../platform/database/generated/client.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../platform/http/audit-context.js';
import { toPage } from '../platform/http/paging.js';
import { ChangeLog } from '../state/change-log/change-log.js';
import { ConversationAccess } from './conversation-access.js';
import { cursorOf, positionOf } from './cursor.js';
import { envelopeOf, isSide, otherSide, toConversationSummary } from './rows.js';
import { proposalChanged } from './status-changes.js';

/** Keeps a page of the largest messages within a few megabytes. */
const MAX_PAGE_MESSAGES = 100;
const SHARED = Prisma.sql`cardinality(shared_by) = 2`;

/** Reads conversations, and records which sides agree to share them. */
@Injectable()
export class ConversationsService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly access: ConversationAccess,
  ) {}

  list(orgId: string, query: api.ConversationsQuery): Promise<api.ConversationList> {
    return this.page(Prisma.sql`(from_org = ${orgId} OR to_org = ${orgId})`, query);
  }

  async listShared(caller: Caller, query: api.SharedConversationsQuery): Promise<api.ConversationList> {
    const teams = await this.database.$queryRaw<{ org_id: string }[]>`
      SELECT DISTINCT unnest(shared_by) AS org_id FROM conversations WHERE ${SHARED}`;
    const seen = teams.map((team) => team.org_id).filter(this.access.visibilityFor(caller));
    const side = query.org_id === undefined ? Prisma.empty : Prisma.sql`AND ${query.org_id} = ANY(shared_by)`;
    return this.page(Prisma.sql`${SHARED} AND shared_by <@ ${seen}::text[] ${side}`, query);
  }

  async get(caller: Caller, id: string, query: api.PageQuery): Promise<api.ConversationPage> {
    const conversation = await this.find(this.database, caller, id);
    const limit = Math.min(query.limit, MAX_PAGE_MESSAGES);
    const rows = await this.database.message.findMany({
      where: { conversationId: id, turn: { gt: Number(query.cursor ?? 0), lte: conversation.turns } },
      orderBy: { turn: 'asc' },
      take: limit + 1,
    });
    const { items, next_cursor } = toPage(rows, limit, ({ turn }) => String(turn));
    return { conversation: toConversationSummary(conversation), messages: items.map(envelopeOf), next_cursor };
  }

  share(context: AuditContext, orgId: string, id: string, share: boolean): Promise<api.ConversationSummary> {
    return this.changes.write(context, async ({ tx, announce, audit }) => {
      const before = await this.find(tx, context.caller, id);
      if (!isSide(before, orgId)) {
        throw new FrontdeskError('wrong_side', `Only "${before.fromOrg}" and "${before.toOrg}" decide who reads this.`);
      }
      audit({ conversation: id, share });
      if (before.sharedBy.includes(orgId) === share) return toConversationSummary(before);

      const sharedBy = share ? [...before.sharedBy, orgId].toSorted() : before.sharedBy.filter((by) => by !== orgId);
      const after = await tx.conversation.update({ where: { id }, data: { sharedBy }, include: { proposal: true } });
      const data = { from: orgId, to: otherSide(after, orgId), turn: after.turns };
      announce({ type: 'conversation.changed', subject: id, data });
      if (after.proposal) announce(proposalChanged(after, after.proposal.status));
      return toConversationSummary(after);
    });
  }

  private async page(
    condition: Prisma.Sql,
    { is_proposal, cursor, limit }: api.ConversationsQuery,
  ): Promise<api.ConversationList> {
    const kind = is_proposal === undefined ? Prisma.empty : Prisma.sql`AND (id = session_id) = ${is_proposal}`;
    const position = cursor === undefined ? undefined : positionOf(cursor);
    const rest = position
      ? Prisma.sql`AND (created_at, id) < (${position.created_at}::timestamptz, ${position.id})`
      : Prisma.empty;
    const rows = await this.database.$queryRaw<Conversation[]>`
      SELECT id, from_org AS "fromOrg", to_org AS "toOrg", session_id AS "sessionId", turns, shared_by AS "sharedBy",
        created_at AS "createdAt", updated_at AS "updatedAt"
      FROM conversations WHERE ${condition} ${kind} ${rest} ORDER BY created_at DESC, id DESC LIMIT ${limit + 1}`;
    const { items, next_cursor } = toPage(rows.map(toConversationSummary), limit, cursorOf);
    return { conversations: items, next_cursor };
  }

  private async find(tx: Transaction, caller: Caller, id: string): Promise<Conversation> {
    const row = await tx.conversation.findUnique({ where: { id } });
    if (row && this.access.mayRead(caller, row)) return row;
    throw new FrontdeskError('conversation_not_found', 'No conversation that you can see has this id.');
  }
}
