import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type * as api from '#client/schemas';
import { newestProposalFirst } from '#formats';
import { type Caller, orgIdIn } from '#manifest';
import { Database, type Transaction } from '../platform/database/database.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../platform/http/audit-context.js';
import { toPage } from '../platform/http/paging.js';
import { ChangeLog, type Write } from '../state/change-log/change-log.js';
import { capabilityLookupIn } from './capability-lookup.js';
import { digestOf } from './content.js';
import { ConversationAccess } from './conversation-access.js';
import { cursorOf, positionOf } from './cursor.js';
import { MAX_OPEN_PROPOSALS, RETRY_MS } from './limits.js';
import { MessageWriter } from './message-writer.js';
import { ProposalIndex } from './proposal-index.js';
import { OPEN, type Pair, type ProposalRow, toProposalDetail } from './rows.js';
import { proposalChanged, StatusChanges } from './status-changes.js';
import { needsMove } from './status-rules.js';

/** What a team does with proposals. `orgId` is the team that the caller speaks for. */
@Injectable()
export class ProposalsService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly index: ProposalIndex,
    private readonly access: ConversationAccess,
    private readonly messages: MessageWriter,
    private readonly statusChanges: StatusChanges,
  ) {}

  listReadable(caller: Caller, query: api.SharedProposalsQuery): api.ProposalList {
    const mayRead = this.access.readerOf(caller);
    return this.list(query.org_id, query, ({ from, to, shared }) => mayRead(from, to, shared));
  }

  list(
    orgId: string,
    { status, direction, cursor, limit }: api.ProposalsQuery,
    isShown: (proposal: api.ProposalSummary) => boolean = () => true,
  ): api.ProposalList {
    const after = cursor === undefined ? undefined : positionOf(cursor);
    const matching = this.index
      .of(orgId)
      .filter(isShown)
      .filter((proposal) => !status || proposal.status === status)
      .filter((proposal) => !direction || (proposal.from === orgId) === (direction === 'sent'))
      .filter((proposal) => !after || newestProposalFirst(proposal, after) > 0);
    const { items, next_cursor } = toPage(matching.toSorted(newestProposalFirst), limit, cursorOf);
    return { proposals: items, next_cursor };
  }

  async get(caller: Caller, id: string): Promise<api.ProposalDetail> {
    return toProposalDetail(await this.find(this.database, caller, id));
  }

  async propose(context: AuditContext, orgId: string, request: api.ProposalRequest): Promise<api.SentProposal> {
    const { caller } = context;
    const { idempotency_key: key, ...content } = request;
    if (content.capability !== undefined && orgIdIn(content.capability) !== content.to) {
      throw new FrontdeskError('request_invalid', `capability: must lie in the recipient's domain, "${content.to}".`);
    }
    const digest = digestOf(content);
    const [recipient] = await this.access.candidates(caller, content.to);

    return this.changes.write(context, async (write) => {
      const { tx } = write;
      const pair = { fromOrg: orgId, toOrg: content.to };
      const earlier =
        key === undefined
          ? await repeatedId(tx, pair, digest)
          : (await this.messages.sentWith(tx, orgId, key, digest))?.conversationId;
      if (earlier === undefined) {
        await this.access.checkBothDomains(tx, orgId, recipient?.isSeen ? recipient.orgId : undefined);
        await checkCanPropose(tx, caller, pair, content.capability);
      }
      const id = earlier ?? (await this.create(write, caller, pair, request, digest));
      write.audit({ proposal: id, to: content.to });
      return { proposal: toProposalDetail(await this.find(tx, caller, id)), created: earlier === undefined };
    });
  }

  move(context: AuditContext, orgId: string, id: string, move: api.ProposalMove): Promise<api.ProposalDetail> {
    return this.changes.write(context, async (write) => {
      const proposal = await this.find(write.tx, context.caller, id);
      write.audit({ proposal: id, status: move.status });
      if (!needsMove(proposal, orgId, move.status)) return toProposalDetail(proposal);
      await this.statusChanges.apply(write, [proposal], {
        ...move,
        withdrawn: orgId === proposal.fromOrg || undefined,
      });
      return toProposalDetail(await this.find(write.tx, context.caller, id));
    });
  }

  private async create(
    write: Write,
    { scopes, groups, hasCertificateAndToken }: Caller,
    pair: Pair,
    request: api.ProposalRequest,
    digest: string,
  ): Promise<string> {
    const { to: _, idempotency_key: idempotencyKey, ...content } = request;
    const now = new Date();
    // The id's middle part is random, because an id goes into events and logs, where no team's text belongs.
    const id = `${pair.fromOrg}-${randomBytes(5).toString('hex')}-${now.toISOString().slice(0, 10)}`;
    const common = { id, ...pair, createdAt: now, updatedAt: now };
    const conversation = await write.tx.conversation.create({
      data: { ...common, sessionId: id, turns: 0, sharedBy: [] },
    });
    const rights = JSON.stringify({ id: 'proposer', scopes, groups, hasCertificateAndToken } satisfies Caller);
    const links = content.links && JSON.stringify(content.links);
    await write.tx.proposal.createMany({ data: { ...common, ...content, links, status: 'pending', rights, digest } });
    const fields = { message_type: 'proposal', payload: { type: 'proposal', ...content } };
    await this.messages.append(write, [{ conversation, sender: pair.fromOrg, fields, digest, idempotencyKey }], now);
    write.announce(proposalChanged(common, 'pending'));
    return id;
  }

  private async find(tx: Transaction, caller: Caller, id: string): Promise<ProposalRow> {
    const row = await tx.proposal.findUnique({ where: { id }, include: { conversation: true } });
    if (row?.conversation && this.access.mayRead(caller, row.conversation)) return row;
    throw new FrontdeskError('proposal_not_found', 'No proposal that you can see has this id.');
  }
}

/** Finds the proposal that this one repeats. A recent closed one counts, as it may close before the retry arrives. */
async function repeatedId(tx: Transaction, pair: Pair, digest: string): Promise<string | undefined> {
  const isRecent = { withdrawn: false, createdAt: { gt: new Date(Date.now() - RETRY_MS) } };
  const where = { ...pair, digest, OR: [{ status: { in: OPEN } }, isRecent] };
  return (await tx.proposal.findFirst({ where, select: { id: true }, orderBy: { createdAt: 'desc' } }))?.id;
}

async function checkCanPropose(
  tx: Transaction,
  caller: Caller,
  pair: Pair,
  capability: string | undefined,
): Promise<void> {
  if (capability !== undefined && (await capabilityLookupIn(tx, pair.toOrg))(caller, capability)) {
    const advice = 'To ask for a change to it, leave out `capability`.';
    throw new FrontdeskError('already_exists', `"${pair.toOrg}" already publishes ${capability}. ${advice}`);
  }
  if ((await tx.proposal.count({ where: { ...pair, status: { in: OPEN } } })) >= MAX_OPEN_PROPOSALS) {
    const limit = `A team may have ${MAX_OPEN_PROPOSALS} open proposals to another`;
    throw new FrontdeskError('too_many', `${limit}. Withdraw one, or wait for "${pair.toOrg}" to close one.`);
  }
}
