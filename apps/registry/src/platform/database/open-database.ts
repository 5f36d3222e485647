import type { Logger } from '../logging/logger.js';
import type { Choices } from '../settings/settings.js';
import { startEmbeddedPostgres } from './embedded/embedded-postgres.js';

export interface OpenDatabase {
  url: string;
  stop(): Promise<void>;
}

/** The database that `DATABASE_URL` names, or else the embedded one. */
export async function openDatabase({ databaseUrl, dataDir }: Choices, log: Logger): Promise<OpenDatabase> {
  return databaseUrl ? { url: databaseUrl, stop: async () => {} } : startEmbeddedPostgres({ dataDir, log });
}
