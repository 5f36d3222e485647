import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { DestinationStream } from 'pino';
import { ChangeStreams } from '../events/feed/change-streams.js';
import { LegacyStreams } from '../mcp/transports/legacy-streams.js';
import { ApiDescription } from '../operations/openapi/api-description.js';
import { Database } from '../platform/database/database.js';
import { openDatabase } from '../platform/database/open-database.js';
import { asNestLogger, createLogger, type Logger } from '../platform/logging/logger.js';
import { keptAdminToken } from '../platform/settings/kept-admin-token.js';
import { type Environment, readSettings, type Settings } from '../platform/settings/settings.js';
import { ReplicaState } from '../state/replica/replica-state.js';
import { Startup } from '../state/replica/startup.js';
import { AppModule } from './app.module.js';
import { createAdapter } from './fastify-adapter.js';
import { whileStarting } from './health-port.js';
import type { Listener } from './listener.js';
import { type Listeners, openListeners } from './open-listeners.js';
import { serve } from './serve.js';
import { tuneEngine } from './tune-engine.js';

/** One deadline for all modules. Each waiting for a hung database in turn would outlast a pod's grace period. */
const STOP_TIMEOUT_MS = 4000;

export interface RunningRegistry {
  /** Where it listens. */
  url: string;
  /** Where the health checks are, if they have a port of their own. */
  healthUrl?: string;
  publicUrl: string;
  adminToken?: string;
  app: INestApplication;
  stop(): Promise<void>;
}

export interface StartOptions {
  /** Abandons a start that is still under way. */
  signal?: AbortSignal;
  /** Where logs go instead of standard output. */
  logDestination?: DestinationStream;
  /** If set, probes and webhooks neither resolve nor dial any other origin. */
  onlyOrigins?: string[];
}

export async function startRegistry(env: Environment, options: StartOptions = {}): Promise<RunningRegistry> {
  const given = { ...readSettings(env), onlyOrigins: options.onlyOrigins };
  tuneEngine();
  const log = createLogger(given.logLevel, options.logDestination);
  for (const warning of given.warnings) log.warn(warning);
  const listeners = await openListeners(given, log);
  const { main: listener, health } = listeners;
  health?.serve(whileStarting);

  // Requests drain first; then what was started last stops first.
  const started: (() => Promise<void>)[] = [];
  let serving: INestApplication | undefined;
  let stopping: Promise<void> | undefined;
  const stopAll = async (): Promise<void> => {
    if (serving) await beginDrain(serving, given.shutdownDelaySeconds);
    await listener.close();
    await health?.close();
    for (const stopOne of started.toReversed())
      await stopOne().catch((err: unknown) => log.error({ err }, 'Unclean stop'));
  };
  const stop = (): Promise<void> => (stopping ??= stopAll());

  try {
    const database = await openDatabase(given, log);
    started.push(() => database.stop());
    options.signal?.throwIfAborted();

    const adminToken = given.adminToken ?? (given.databaseUrl ? undefined : await keptAdminToken(given.dataDir));
    const settings = {
      ...given,
      adminToken,
      databaseUrl: database.url,
      publicUrl: given.publicUrl ?? listener.url,
    };
    const app = await createApp(settings, listener, log);
    started.push(() => closeApp(app, log));
    await serveUnlessAborted(app, listeners, options.signal);
    serving = app;

    log.info({ url: listener.url, health_url: health?.url, public_url: settings.publicUrl }, 'Frontdesk is ready');
    return { url: listener.url, healthUrl: health?.url, publicUrl: settings.publicUrl, adminToken, app, stop };
  } catch (error) {
    await stop();
    options.signal?.throwIfAborted();
    throw error;
  }
}

/** Lets the signal end a start, which can otherwise wait for another replica's migration for ever. */
async function serveUnlessAborted(app: INestApplication, listeners: Listeners, signal?: AbortSignal): Promise<void> {
  const abandon = (): void => {
    void app.get(Startup).stop();
    app.get(Database).connections.abort();
  };
  signal?.throwIfAborted();
  signal?.addEventListener('abort', abandon);
  await serve(app, listeners).finally(() => signal?.removeEventListener('abort', abandon));
  signal?.throwIfAborted();
}

async function closeApp(app: INestApplication, log: Logger): Promise<void> {
  const { connections, pool } = app.get(Database);
  const deadline = setTimeout(() => {
    if (pool.totalCount > pool.idleCount) log.warn('Stopping without the database, which does not answer');
    connections.abort();
  }, STOP_TIMEOUT_MS);
  try {
    await app.get(Startup).stop();
    await app.close();
  } finally {
    clearTimeout(deadline);
  }
}

/** Goes on serving until load balancers have noticed, and then ends the streams, which never finish by themselves. */
async function beginDrain(app: INestApplication, delaySeconds: number): Promise<void> {
  app.get(ReplicaState).drain();
  await sleep(delaySeconds * 1000);
  app.get(ChangeStreams).close();
  app.get(LegacyStreams).close();
}

async function createApp(settings: Settings, listener: Listener, log: Logger): Promise<INestApplication> {
  const app = await NestFactory.create(AppModule.with(settings, log), createAdapter(listener.server, log), {
    logger: asNestLogger(log),
    bodyParser: false,
    abortOnError: false,
  });
  app.get(ApiDescription).attach(app);
  return app;
}
