import { expect, onTestFinished } from 'vitest';
import { startRegistry } from '#registry';
import { apiAt, quietSettings } from './api.js';
import { createDatabase } from './database.js';
import type { SendOptions } from './http.js';
import { query } from './sql.js';

export { ADMIN_TOKEN, DOCUMENT } from './api.js';

/** A real registry on its own database, which the caller stops. Pass `DATABASE_URL` for a second replica. */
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

/** The same, stopped when the test ends. */
export async function deskForTest(...args: Parameters<typeof startDesk>): Promise<Desk> {
  const desk = await startDesk(...args);
  onTestFinished(() => desk.stop());
  return desk;
}

let shared: Promise<{ desk: Desk; emptyExport: Buffer }> | undefined;

/**
 * The registry with the default settings that a worker's files use one after another. Each call empties it, so a file
 * calls it once. It keeps its metrics and the numbering of its change log; a file that reads those starts its own.
 */
export async function sharedDesk(): Promise<Desk> {
  shared ??= startDesk().then(async (desk) => ({ desk, emptyExport: (await desk.admin('POST', '/v1/export')).bytes }));
  const { desk, emptyExport } = await shared;
  const { status, text } = await desk.admin('POST', '/v1/import?replace=true', { body: emptyExport });
  expect(status, text).toBe(200);
  // An import leaves the audit log.
  await query(desk.databaseUrl, 'DELETE FROM audit_events');
  desk.logs.length = 0;
  return { ...desk, stop: () => Promise.reject(new Error('Other files use the shared registry.')) };
}
