import { startRegistry } from '#registry';
import { apiAt, quietSettings } from './api.js';
import { createDatabase } from './database.js';
import type { SendOptions } from './http.js';

export { ADMIN_TOKEN, DOCUMENT } from './api.js';

/** A real registry on its own database. Pass `DATABASE_URL` for a second replica. */
export async function startDesk(env: Record<string, string> = {}, defaults: SendOptions = {}) {
  const database = env.DATABASE_URL ? undefined : await createDatabase();
  const databaseUrl = env.DATABASE_URL ?? database!.url;
  const logs: string[] = [];
  const registry = await startRegistry(quietSettings({ DATABASE_URL: databaseUrl, ...env }), {
    logDestination: { write: (line) => logs.push(line) },
  });
  return {
    ...apiAt(registry.url, defaults),
    healthUrl: registry.healthUrl,
    app: registry.app,
    databaseUrl,
    logs,
    async stop() {
      await registry.stop();
      await database?.drop();
    },
  };
}

export type Desk = Awaited<ReturnType<typeof startDesk>>;
