import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type { ImportResult } from '#client/schemas';
import { ANONYMOUS } from '#manifest';
import { migrate } from '../../platform/database/migrate.js';
import { openDatabase } from '../../platform/database/open-database.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { createLogger } from '../../platform/logging/logger.js';
import { type OperatorSettings, type Environment, readSettings } from '../../platform/settings/settings.js';
import { systemContext } from '../../state/audit/system-context.js';
import { withCheckedExport } from './checked-export.js';
import { exportRegistry } from './export-registry.js';
import { type ImportOptions, importRegistry } from './import-registry.js';
import { EXPORT_ACTION, IMPORT_ACTION } from './transfer-audit.js';

/** Exports without serving. It does not migrate, so it can take the backup before an upgrade. */
export async function exportDatabase<T>(env: Environment, deliver: (bytes: Readable) => Promise<T>): Promise<T> {
  const given = readSettings(env);
  if (!given.databaseUrl && !existsSync(join(given.dataDir, 'postgres'))) {
    throw new Error(`There is no embedded database in ${given.dataDir}. Set FRONTDESK_DATA_DIR or DATABASE_URL.`);
  }
  return withDatabase(given, (url) => exportRegistry(url, databaseContext(EXPORT_ACTION), deliver));
}

/** Imports without serving. A bad file is refused before the database is even created or migrated. */
export async function importDatabase(
  env: Environment,
  source: AsyncIterable<Uint8Array>,
  options: Omit<ImportOptions, 'declared'>,
): Promise<ImportResult> {
  const given = readSettings(env);
  return withCheckedExport(source, (file) =>
    withDatabase(given, async (url) => {
      await migrate(url);
      return importRegistry(url, databaseContext(IMPORT_ACTION), file, {
        ...options,
        declared: given.config.domains,
      });
    }),
  );
}

async function withDatabase<T>(given: OperatorSettings, use: (url: string) => Promise<T>): Promise<T> {
  const database = await openDatabase(given, createLogger('silent'));
  try {
    // Never DATABASE_DIRECT_URL: someone who overrides only DATABASE_URL would write to the wrong database.
    return await use(database.url);
  } finally {
    await database.stop();
  }
}

/** The audit context of a direct export or import, whose only credential is the database's own. */
function databaseContext(action: string): AuditContext {
  return systemContext({ ...ANONYMOUS, id: 'database' }, action);
}
