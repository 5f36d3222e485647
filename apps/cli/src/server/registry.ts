import { once } from 'node:events';
import type { RunningRegistry } from '#registry';
import { dataFolder } from '../connection.js';
import { StartError } from '../failure.js';
import { type Environment, type Io, setting } from '../io.js';

// The only file that loads the service, and only when called: it takes far longer to load than all the rest.

/** Runs the registry until the process is told to stop. `onReady` runs once it listens. */
export async function serveUntilStopped(
  io: Io,
  onReady?: (registry: RunningRegistry, signal: AbortSignal) => Promise<void>,
  onlyOrigins?: string[],
): Promise<void> {
  const signal = io.stopSignal();
  let registry: RunningRegistry | undefined;
  try {
    const { startRegistry } = await import('#registry');
    signal.throwIfAborted();
    registry = await startRegistry(registryEnvironment(io), { signal, onlyOrigins }).catch(explain);
    await onReady?.(registry, signal);
    if (!signal.aborted) await once(signal, 'abort');
  } catch (error) {
    // Whatever a stop interrupts is no failure.
    if (!signal.aborted) throw error;
  } finally {
    await registry?.stop();
  }
}

/** Returns the names of the migrations that it applied. */
export async function applyMigrations(io: Io): Promise<string[]> {
  // Ctrl-C then waits the moment that this takes, and does not leave the embedded Postgres running.
  if (!setting(io.env, 'DATABASE_URL')) io.stopSignal();
  const { migrateDatabase } = await import('#registry');
  return migrateDatabase(registryEnvironment(io)).catch(explain);
}

function registryEnvironment(io: Io): Environment {
  return { ...io.env, FRONTDESK_DATA_DIR: dataFolder(io) };
}

function explain(error: Error): never {
  throw new StartError(error.message, { cause: error });
}
