import { Injectable } from '@nestjs/common';
import type { ProposalSummary } from '#client/schemas';
import { Database } from '../platform/database/database.js';
import type { Prisma } from '../platform/database/generated/client.js';
import { ChangeFollower } from '../state/change-log/change-follower.js';
import type { LoggedChange, Projection } from '../state/change-log/change.js';
import { toProposalSummary } from './rows.js';

/** Every proposal without its body, in memory, so that inboxes need no database. */
@Injectable()
export class ProposalIndex implements Projection<ProposalSummary> {
  readonly topic = 'proposal';
  /** By org id and then by id. Each proposal is listed under both its domains. */
  private readonly byDomain = new Map<string, Map<string, ProposalSummary>>();
  private changeCount = 0;

  constructor(
    private readonly database: Database,
    follower: ChangeFollower,
  ) {
    follower.register(this);
    follower.watch({ applied: (changes) => this.forgetRetired(changes) });
  }

  get version(): number {
    return this.changeCount;
  }

  /** The proposals that a domain has sent or received. */
  of(orgId: string): ProposalSummary[] {
    return [...(this.byDomain.get(orgId)?.values() ?? [])];
  }

  async loadAll(): Promise<void> {
    this.restore(await this.read({}));
  }

  /** Reloads all proposals between the same two domains, because closing one can delete an older one. */
  async refresh(ids: string[]): Promise<void> {
    const pairs = await this.database.proposal.findMany({
      where: { id: { in: ids } },
      select: { fromOrg: true, toOrg: true },
      distinct: ['fromOrg', 'toOrg'],
    });
    const current = await this.read({ OR: pairs });
    for (const { fromOrg, toOrg } of pairs) this.drop(fromOrg, ({ to }) => to === toOrg);
    this.add(current);
  }

  save(): ProposalSummary[] {
    return [...this.byDomain.keys()].flatMap((orgId) => this.of(orgId).filter(({ from }) => from === orgId));
  }

  restore(proposals: ProposalSummary[]): void {
    this.byDomain.clear();
    this.add(proposals);
  }

  private async read(where: Prisma.ProposalWhereInput): Promise<ProposalSummary[]> {
    const omit = { body: true, rights: true } as const;
    const rows = await this.database.proposal.findMany({ where, omit, include: { conversation: true } });
    // The conversation is read by a second statement, and a retirement may come between the two.
    return rows.filter((row) => row.conversation).map(toProposalSummary);
  }

  /** A proposal that changed after the retirement belongs to the org id's next team. */
  private forgetRetired(changes: LoggedChange[]): void {
    const later = new Set<string>();
    for (const { type, subject } of changes.toReversed()) {
      if (type === 'proposal.changed') later.add(subject);
      if (type === 'domain.retired') this.drop(subject, ({ id }) => !later.has(id));
    }
  }

  private add(proposals: ProposalSummary[]): void {
    for (const proposal of proposals) {
      for (const orgId of [proposal.from, proposal.to]) {
        this.byDomain.set(orgId, (this.byDomain.get(orgId) ?? new Map()).set(proposal.id, proposal));
      }
    }
    this.changeCount++;
  }

  private drop(orgId: string, matches: (proposal: ProposalSummary) => boolean): void {
    for (const { id, from, to } of this.of(orgId).filter(matches)) {
      this.byDomain.get(from)?.delete(id);
      this.byDomain.get(to)?.delete(id);
    }
    this.changeCount++;
  }
}
