import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Schema } from '../../platform/database/schema.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeListener } from './change-listener.js';
import type { Projection, Snapshot, Watcher } from './change.js';

const POLL_MS = 1000;
const PAGE_SIZE = 500;
/** A database that hangs gives no error for a while, so silence counts as being cut off too. */
const SILENCE_MS = 5000;
const BRIEF_WAIT_MS = 500;

interface Position {
  seq: bigint;
  id?: string;
}

/** Keeps every projection in step with the change log: by notification, with polling as the safety net. */
@Injectable()
export class ChangeFollower implements OnModuleDestroy {
  private readonly projections: Projection[] = [];
  private readonly watchers: Watcher[] = [];
  private readonly listener: ChangeListener;
  private position?: Position;
  private running: Promise<unknown> = Promise.resolve();
  private waiting?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private failing = false;
  private lastSync = 0;
  private snapshotExpiresAt = 0;

  constructor(
    private readonly database: Database,
    private readonly schema: Schema,
    @Inject(SETTINGS) settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.listener = new ChangeListener(settings, () => void this.poll());
  }

  /** How the last attempt to read the log went, and how old the state in memory may be. */
  get health(): { loaded: boolean; connected: boolean; ageSeconds: number } {
    const { hasSynced } = this;
    const now = Date.now();
    return {
      loaded: hasSynced || now < this.snapshotExpiresAt,
      connected: hasSynced && !this.failing && now - this.lastSync < SILENCE_MS,
      ageSeconds: this.lastSync === 0 ? 0 : Math.max(0, Math.floor((now - this.lastSync) / 1000)),
    };
  }

  /** Whether what is in memory came from the database, and not from a snapshot. */
  get hasSynced(): boolean {
    return this.position !== undefined;
  }

  get syncedAt(): number {
    return this.lastSync;
  }

  register(projection: Projection): void {
    this.projections.push(projection);
  }

  watch(watcher: Watcher): void {
    this.watchers.push(watcher);
  }

  snapshot(): Snapshot {
    const records = Object.fromEntries(this.projections.map((projection) => [projection.topic, projection.save()]));
    return { records, syncedAt: this.lastSync };
  }

  /** Serves a snapshot until `expiresAt`, or until the database answers and everything is loaded afresh. */
  restore({ records, syncedAt }: Snapshot, expiresAt: number): void {
    for (const projection of this.projections) projection.restore(records[projection.topic] ?? []);
    this.lastSync = syncedAt;
    this.snapshotExpiresAt = expiresAt;
  }

  start(): void {
    this.timer = setInterval(() => void this.poll(), POLL_MS);
    this.listener.start();
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    this.listener.stop();
    await this.running;
  }

  /** Resolves once everything committed before the call is in memory. Callers that arrive together share one read. */
  catchUp(): Promise<void> {
    if (!this.waiting) {
      this.waiting = this.running.then(() => {
        this.waiting = undefined;
        return this.follow();
      });
      this.running = this.waiting.catch(() => {});
    }
    return this.waiting;
  }

  /**
   * Catches up for a request that may rely on another replica's last write. It waits only briefly, and never rejects.
   */
  async catchUpBriefly(): Promise<void> {
    if (this.health.connected) await Promise.race([this.poll(), sleep(BRIEF_WAIT_MS, undefined, { ref: false })]);
  }

  private async poll(): Promise<void> {
    try {
      await this.catchUp();
      if (this.failing) this.log.info('The database is back');
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.log.warn({ err: error }, 'Cannot follow the database; serving from memory');
      this.failing = true;
    }
  }

  private async follow(): Promise<void> {
    await this.schema.ensure();
    let startedAt = 0;
    let more = true;
    while (more) {
      startedAt = Date.now();
      more = this.position ? await this.applyPage(this.position) : await this.loadAll();
    }
    this.lastSync = startedAt;
  }

  /** Returns whether there may be more to read. */
  private async applyPage(from: Position): Promise<boolean> {
    // The page starts at the last change applied. If that one is gone or differs, the log was restored or cut.
    const page = await this.database.change.findMany({
      where: { seq: { gte: from.seq } },
      orderBy: { seq: 'asc' },
      take: PAGE_SIZE,
    });
    const continuous = from.id ? page[0]?.id === from.id : (page[0]?.seq ?? 1n) === 1n;
    if (!continuous) {
      this.log.warn('The change log was restored or cut; reloading everything');
      return this.loadAll();
    }

    const changes = page.filter((change) => change.seq > from.seq);
    for (const projection of this.projections) {
      const own = changes.filter((change) => change.type.startsWith(`${projection.topic}.`));
      if (own.length > 0) await projection.refresh([...new Set(own.map((change) => change.subject))]);
    }
    this.position = page.at(-1) ?? from;
    if (changes.length > 0) for (const watcher of this.watchers) watcher.applied(changes);
    return page.length === PAGE_SIZE;
  }

  private async loadAll(): Promise<true> {
    const startedAt = Date.now();
    // The position is read first, so that whatever commits during the load is applied after it.
    const last = await this.database.change.findFirst({ orderBy: { seq: 'desc' }, select: { seq: true, id: true } });
    for (const projection of this.projections) await projection.loadAll();
    this.position = last ?? { seq: 0n };
    this.lastSync = startedAt;
    for (const watcher of this.watchers) watcher.reloaded?.(this.position.seq);
    return true;
  }
}
