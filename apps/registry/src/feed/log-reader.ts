import { EventEmitter } from 'node:events';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { EVENT_TYPES } from '#client/schemas';
import { ChangeFollower } from '../changes/change-follower.js';
import type { LoggedChange } from '../changes/change.js';
import { Database } from '../database/database.js';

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

  constructor(
    private readonly database: Database,
    follower: ChangeFollower,
  ) {
    super();
    follower.watch({ applied: (changes) => this.append(changes), reloaded: (seq) => this.reset(seq) });
  }

  get head(): bigint {
    return this.applied;
  }

  async find(id: string): Promise<LoggedChange | undefined> {
    if (!changeId.safeParse(id).success) return undefined;
    return (await this.database.change.findUnique({ where: { id } })) ?? undefined;
  }

  /** One batch, oldest first, and the position that it reaches. */
  async after(position: bigint): Promise<{ changes: LoggedChange[]; reached: bigint }> {
    const { head } = this;
    if (position >= this.tailAfter) return { changes: this.tail.filter(({ seq }) => seq > position), reached: head };
    const changes = await this.database.change.findMany({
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
      const changes = await this.database.change.findMany({
        where: { seq: { lte: from }, type: { in: TYPES } },
        orderBy: { seq: 'desc' },
        take: BATCH_SIZE,
      });
      found = changes.find(test);
      from = (changes[BATCH_SIZE - 1]?.seq ?? 1n) - 1n;
    }
    return found;
  }

  private append(changes: LoggedChange[]): void {
    this.tail.push(...changes.filter(({ type }) => TYPES.includes(type)));
    this.tailAfter = this.tail.splice(0, this.tail.length - BATCH_SIZE).at(-1)?.seq ?? this.tailAfter;
    this.applied = changes.at(-1)?.seq ?? this.applied;
    this.emit('advanced');
  }

  private reset(seq: bigint): void {
    this.tail = [];
    this.tailAfter = this.applied = seq;
    this.emit('replaced');
  }
}
