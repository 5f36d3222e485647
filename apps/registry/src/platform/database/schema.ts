import { Inject, Injectable } from '@nestjs/common';
import { LOGGER, type Logger } from '../logging/logger.js';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { Database } from './database.js';
import { migrate } from './migrate.js';

/** Migrates at the first contact with the database, which for a replica that started during an outage comes late. */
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
    // The pool has a deadline and a migration has none, so a pooler with no database behind it is noticed here.
    await this.database.pool.query('SELECT');
    const { directDatabaseUrl, databaseUrl } = this.settings;
    const { signal } = this.database.connections;
    for (const migration of await migrate(directDatabaseUrl ?? databaseUrl, undefined, signal)) {
      this.log.info({ migration }, 'Applied a migration');
    }
  }
}
