import { once } from 'node:events';
import { addAbortSignal, PassThrough, pipeline, type Readable } from 'node:stream';
import type { ImportResult } from '#client';
import type { RunningRegistry } from '#registry';
import { dataFolder } from '../../shared/connection/connection.js';
import { CliError, StartError } from '../../shared/failure.js';
import { type Environment, type Io, setting } from '../../shared/io.js';
import type { Context } from '../../shared/terminal/context.js';

// The only file that loads the service, and only when called: it takes far longer to load than all the rest.

/** Runs the registry until the process is told to stop. `onReady` runs once it listens. */
export async function serveUntilStopped(
  { io, output }: Context,
  onReady?: (registry: RunningRegistry, signal: AbortSignal) => Promise<void>,
  onlyOrigins?: string[],
): Promise<void> {
  const signal = io.stopSignal();
  let registry: RunningRegistry | undefined;
  try {
    registry = await output.during('Starting the registry', async (report) => {
      const { startRegistry } = await import('#registry');
      signal.throwIfAborted();
      report('preparing the database and the catalog');
      return startRegistry(registryEnvironment(io), { signal, onlyOrigins }).catch(explain);
    });
    await onReady?.(registry, signal);
    if (!signal.aborted) await once(signal, 'abort');
  } catch (error) {
    // An error caused by the stop signal is not a failure.
    if (!signal.aborted) throw error;
  } finally {
    await registry?.stop();
  }
}

/** Returns the names of the migrations that it applied. */
export async function applyMigrations(io: Io): Promise<string[]> {
  // Catch Ctrl-C, so that the migration finishes and the embedded Postgres is not left running.
  if (!setting(io.env, 'DATABASE_URL')) io.stopSignal();
  const { migrateDatabase } = await import('#registry/offline');
  return migrateDatabase(registryEnvironment(io)).catch(explain);
}

export async function exportFromDatabase<T>(
  io: Io,
  signal: AbortSignal,
  deliver: (bytes: AsyncIterable<Uint8Array>) => Promise<T>,
): Promise<T> {
  const { exportDatabase } = await import('#registry/offline');
  return exportDatabase(registryEnvironment(io), (bytes) => deliver(addAbortSignal(signal, bytes))).catch(
    (error: Error) => explainTransfer('export', error),
  );
}

export async function importIntoDatabase(
  io: Io,
  bytes: AsyncIterable<Uint8Array>,
  replace: boolean,
): Promise<ImportResult> {
  // Catch Ctrl-C, so that the import rolls back and the embedded Postgres is not left running.
  const signal = setting(io.env, 'DATABASE_URL') ? undefined : io.stopSignal();
  const { FrontdeskError, importDatabase } = await import('#registry/offline');
  const source = signal ? untilAborted(bytes, signal) : bytes;
  return importDatabase(registryEnvironment(io), source, { replace, signal }).catch((error: Error) => {
    if (signal?.aborted) throw new CliError('interrupted', 'The import was interrupted. Nothing was imported.');
    throw error instanceof FrontdeskError ? new CliError(error.code, error.message) : explainTransfer('import', error);
  });
}

/** Ends the stream on an abort, even while it waits for input that never comes. */
function untilAborted(bytes: AsyncIterable<Uint8Array>, signal: AbortSignal): Readable {
  return pipeline(bytes, new PassThrough({ signal }), () => {});
}

function explainTransfer(action: string, error: NodeJS.ErrnoException): never {
  if (error instanceof CliError) throw error;
  throw new StartError(`The ${action} failed: ${error.message || error.code}`, { cause: error });
}

function registryEnvironment(io: Io): Environment {
  return { ...io.env, FRONTDESK_DATA_DIR: dataFolder(io) };
}

function explain(error: Error): never {
  throw new StartError(error.message, { cause: error });
}
