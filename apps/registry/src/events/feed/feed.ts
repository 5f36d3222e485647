import { Injectable } from '@nestjs/common';
import type { ChangeEvent, ChangePage, ChangesQuery } from '#client/schemas';
import type { Caller } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import type { LoggedChange } from '../../state/change-log/change.js';
import { domainsOf } from './event-domains.js';
import { EventFilter } from './event-filter.js';
import { LogReader } from './log-reader.js';

const START = '0';

export interface FeedPosition {
  position: bigint;
  /** Only ever `0` or the id of an event that the caller was shown, so hidden changes never move it. */
  cursor: string;
}

/** The change log as one caller sees it. */
@Injectable()
export class Feed {
  constructor(
    private readonly log: LogReader,
    private readonly filter: EventFilter,
    private readonly follower: ChangeFollower,
  ) {}

  async page(caller: Caller, query: ChangesQuery): Promise<ChangePage> {
    const start = await this.locate(caller, query);
    const events: ChangeEvent[] = [];
    let { position } = start;
    while (position < this.log.head && events.length <= query.limit) {
      const { changes, reached } = await this.log.after(position);
      events.push(...this.eventsFor(caller, changes, query.org_id));
      position = reached;
    }
    const changes = events.slice(0, query.limit);
    return { changes, next_cursor: changes.at(-1)?.id ?? start.cursor, has_more: events.length > query.limit };
  }

  async locate(caller: Caller, { since, org_id }: ChangesQuery): Promise<FeedPosition> {
    // The cursor may come from a replica that is ahead of this one.
    await this.follower.catchUp();
    if (since === START) return { position: 0n, cursor: START };
    if (since === 'now') {
      const position = this.log.head;
      const last = await this.log.findLast(position, (change) => this.eventsFor(caller, [change], org_id).length > 0);
      return { position, cursor: last?.id ?? START };
    }
    const change = await this.log.find(since);
    if (change) return { position: change.seq, cursor: change.id };
    const message = 'The change log has no such cursor. Take a new one with since=now, then read the current state.';
    throw new FrontdeskError('cursor_unknown', message);
  }

  eventsFor(caller: Caller, changes: LoggedChange[], orgId: string | undefined): ChangeEvent[] {
    return changes
      .filter((change) => orgId === undefined || domainsOf(change).includes(orgId))
      .flatMap((change) => this.filter.eventFor(caller, change) ?? []);
  }
}
