import { migrate } from '../platform/database/migrate.js';
import { openDatabase } from '../platform/database/open-database.js';
import { createLogger } from '../platform/logging/logger.js';
import { type Environment, readChoices } from '../platform/settings/settings.js';

/** Applies the pending migrations without serving, and returns their names. */
export async function migrateDatabase(env: Environment): Promise<string[]> {
  const choices = readChoices(env);
  const database = await openDatabase(choices, createLogger('silent'));
  try {
    return await migrate(choices.directDatabaseUrl ?? database.url);
  } finally {
    await database.stop();
  }
}
