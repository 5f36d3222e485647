import { migrate } from '../platform/database/migrate.js';
import { openDatabase } from '../platform/database/open-database.js';
import { createLogger } from '../platform/logging/logger.js';
import { type Environment, readSettings } from '../platform/settings/settings.js';

/** Applies the pending migrations without serving, and returns their names. */
export async function migrateDatabase(env: Environment): Promise<string[]> {
  const given = readSettings(env);
  const database = await openDatabase(given, createLogger('silent'));
  try {
    return await migrate(given.directDatabaseUrl ?? database.url);
  } finally {
    await database.stop();
  }
}
