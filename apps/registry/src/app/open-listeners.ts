import { createServer, type ServerOptions } from 'node:http';
import { createTlsServer } from '../platform/connections/tls-server.js';
import type { Logger } from '../platform/logging/logger.js';
import type { OperatorSettings } from '../platform/settings/settings.js';
import { Listener } from './listener.js';

/** The keep-alive timeout outlasts that of load balancers, so they never reuse a connection that we are closing. */
const KEEP_ALIVE_MS = 72_000;
const TIMEOUTS: ServerOptions = { keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: 120_000 };
/** Headers can pass Node's default of 16 KiB with a forwarded chain and a token, or with a long query in Chinese. */
const HEADER_LIMITS: ServerOptions = { maxHeaderSize: 64 * 1024 };

export interface Listeners {
  main: Listener;
  /** The health port is always plain HTTP, because probes and scrapers have no client certificate. */
  health?: Listener;
}

export async function openListeners(
  { port, healthPort, bind, config }: OperatorSettings,
  log: Logger,
): Promise<Listeners> {
  const options = { ...TIMEOUTS, ...HEADER_LIMITS };
  const server = config.tls ? createTlsServer(config.tls, options, log) : createServer(options);
  const main = await Listener.open(server, { port, bind, setting: 'PORT' });
  if (healthPort === undefined) return { main };
  try {
    const address = { port: healthPort, bind, setting: 'FRONTDESK_HEALTH_PORT' };
    return { main, health: await Listener.open(createServer(TIMEOUTS), address) };
  } catch (error) {
    await main.close();
    throw error;
  }
}
