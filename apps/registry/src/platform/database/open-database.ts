import type { Logger } from '../logging/logger.js';
import type { OperatorSettings } from '../settings/settings.js';
import { startEmbeddedPostgres } from './embedded/embedded-postgres.js';

export interface OpenDatabase {
  url: string;
  stop(): Promise<void>;
}

/** The database that `DATABASE_URL` names, or else the embedded one. */
export async function openDatabase({ databaseUrl, dataDir }: OperatorSettings, log: Logger): Promise<OpenDatabase> {
  return databaseUrl ? { url: databaseUrl, stop: async () => {} } : startEmbeddedPostgres({ dataDir, log });
}
