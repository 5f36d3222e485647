import { Inject, Injectable } from '@nestjs/common';
import { LOGGER, type Logger } from '../logging/logger.js';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { Database } from './database.js';
import { migrate } from './migrate.js';

/** Migrates on the first contact with the database, which comes late for a replica that started during an outage. */
@Injectable()
export class Schema {
  private migrating?: Promise<void>;

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  ensure(): Promise<void> {
    return (this.migrating ??= this.migrate().catch((error: unknown) => {
      this.migrating = undefined;
      throw error;
    }));
  }

  private async migrate(): Promise<void> {
    // A migration has no deadline, so a pooled query goes first to notice a pooler with no database behind it.
    await this.database.pool.query('SELECT');
    const { directDatabaseUrl, databaseUrl } = this.settings;
    const { signal } = this.database.connections;
    for (const migration of await migrate(directDatabaseUrl ?? databaseUrl, undefined, signal)) {
      this.log.info({ migration }, 'Applied a migration');
    }
  }
}
