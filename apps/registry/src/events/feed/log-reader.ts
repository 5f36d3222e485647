import { EventEmitter } from 'node:events';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { EVENT_TYPES } from '#client/schemas';
import { Database } from '../../platform/database/database.js';
import type { Prisma } from '../../platform/database/generated/client.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import type { LoggedChange } from '../../state/change-log/change.js';
import { Retirements } from './retirements.js';

const BATCH_SIZE = 500;
const TYPES: string[] = [...EVENT_TYPES];
const changeId = z.guid();

/** Reads the changes that can become events: the newest from memory, and never past what the catalog has applied. */
@Injectable()
export class LogReader extends EventEmitter<{ advanced: []; replaced: [] }> {
  private applied = 0n;
  /** Holds every such change after `tailAfter`. */
  private tail: LoggedChange[] = [];
  private tailAfter = 0n;
  private retirements: Retirements;

  constructor(
    private readonly database: Database,
    follower: ChangeFollower,
  ) {
    super();
    this.retirements = new Retirements(database);
    follower.watch({ applied: (changes) => this.append(changes), reloaded: (seq) => this.reset(seq) });
  }

  get head(): bigint {
    return this.applied;
  }

  /** Whether the domain was retired after a change that was read here. */
  wasRetiredSince(change: LoggedChange, orgId: string): boolean {
    return this.retirements.predates(change, orgId);
  }

  async find(id: string): Promise<LoggedChange | undefined> {
    if (!changeId.safeParse(id).success) return undefined;
    return (await this.stored({ where: { id } }))[0];
  }

  /** One batch, oldest first, and the position that it reaches. */
  async after(position: bigint): Promise<{ changes: LoggedChange[]; reached: bigint }> {
    const { head } = this;
    if (position >= this.tailAfter) return { changes: this.tail.filter(({ seq }) => seq > position), reached: head };
    const changes = await this.stored({
      where: { seq: { gt: position, lte: head }, type: { in: TYPES } },
      orderBy: { seq: 'asc' },
      take: BATCH_SIZE,
    });
    return { changes, reached: changes[BATCH_SIZE - 1]?.seq ?? head };
  }

  /** Searches back from `position`. */
  async findLast(position: bigint, test: (change: LoggedChange) => boolean): Promise<LoggedChange | undefined> {
    let found = this.tail.findLast((change) => change.seq <= position && test(change));
    let from = position < this.tailAfter ? position : this.tailAfter;
    while (!found && from > 0n) {
      const changes = await this.stored({
        where: { seq: { lte: from }, type: { in: TYPES } },
        orderBy: { seq: 'desc' },
        take: BATCH_SIZE,
      });
      found = changes.find(test);
      from = (changes[BATCH_SIZE - 1]?.seq ?? 1n) - 1n;
    }
    return found;
  }

  /** Loads retirements first, because the table may hold changes from before one that this replica never saw. */
  private async stored(query: Pick<Prisma.ChangeFindManyArgs, 'where' | 'orderBy' | 'take'>): Promise<LoggedChange[]> {
    await this.retirements.load();
    return this.database.change.findMany(query);
  }

  private append(changes: LoggedChange[]): void {
    this.retirements.note(changes);
    this.tail.push(...changes.filter(({ type }) => TYPES.includes(type)));
    this.tailAfter = this.tail.splice(0, this.tail.length - BATCH_SIZE).at(-1)?.seq ?? this.tailAfter;
    this.applied = changes.at(-1)?.seq ?? this.applied;
    this.emit('advanced');
  }

  private reset(seq: bigint): void {
    this.retirements = new Retirements(this.database);
    this.tail = [];
    this.tailAfter = this.applied = seq;
    this.emit('replaced');
  }
}
