import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { Metrics } from '../../platform/metrics/metrics.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { TOMBSTONE_DAYS } from '../../state/catalog/server-history.js';
import { PUBLISHED_DRAFT_DAYS } from '../../state/records/draft-records.js';
import { Startup } from '../../state/replica/startup.js';
import {
  type Deletion,
  endedTokens,
  oldAuditEvents,
  oldPublishedDrafts,
  oldRevisions,
  oldTombstones,
  unusedFiles,
} from './deletions.js';

const INTERVAL_MS = 3_600_000;
/** The pause between batches, so that a first sweep of years of rows leaves room for publishes. */
const PAUSE_MS = 20;
const TABLES = ['audit_events', 'api_tokens', 'revisions', 'files', 'server_histories', 'drafts'] as const;

type Table = (typeof TABLES)[number];

/** Deletes what the operator has chosen not to keep: at the start, and then every hour. */
@Injectable()
export class Retention implements OnModuleDestroy {
  private readonly stopping = new AbortController();
  private readonly count: (table: Table, rows: number) => void;
  private looping?: Promise<void>;

  constructor(
    private readonly database: Database,
    startup: Startup,
    metrics: Metrics,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.count = metrics.counter('frontdesk_retention_deleted_rows_total', 'Rows deleted as too old', 'table', TABLES);
    startup.onceConnected(async () => void (this.looping = this.loop()));
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.looping;
  }

  async sweep(): Promise<void> {
    const { auditDays, revisionsKept } = this.settings.retention;
    const { pool } = this.database;
    if (auditDays > 0) {
      await this.run('audit_events', oldAuditEvents(pool, auditDays));
      await this.run('api_tokens', endedTokens(pool, auditDays));
    }
    if (revisionsKept > 0) {
      await this.run('revisions', oldRevisions(pool, revisionsKept));
      await this.run('files', unusedFiles(pool));
    }
    await this.run('server_histories', oldTombstones(pool, TOMBSTONE_DAYS));
    await this.run('drafts', oldPublishedDrafts(pool, PUBLISHED_DRAFT_DAYS));
  }

  private async loop(): Promise<void> {
    do await this.sweep();
    while (await this.wait(INTERVAL_MS));
  }

  private async run(table: Table, deletion: Deletion): Promise<void> {
    if (this.stopping.signal.aborted) return;
    let rows = 0;
    try {
      for await (const deleted of deletion) {
        rows += deleted;
        this.count(table, deleted);
        if (!(await this.wait(PAUSE_MS))) break;
      }
    } catch (error) {
      this.log.warn({ err: error, table }, 'Cannot delete old rows; trying again in an hour');
    }
    if (rows > 0) this.log.info({ table, rows }, 'Deleted old rows');
  }

  /** Sleeps, and returns false if the replica is stopping. */
  private wait(ms: number): Promise<boolean> {
    return sleep(ms, true, { signal: this.stopping.signal }).catch(() => false);
  }
}
