import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Redis, type RedisOptions } from 'ioredis';
import { LOGGER, type Logger } from '../logging/logger.js';
import type { RedisSettings, SentinelSettings } from '../settings/redis-settings.js';
import { SETTINGS, type Settings } from '../settings/settings.js';

const FAIL_FAST = {
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 250,
  // Drops a connection that hangs, so that later commands do not each wait out their timeout.
  socketTimeout: 2000,
} satisfies RedisOptions;

/** The connection to Redis, if one is set. Nothing waits for it: without it, commands fail at once. */
@Injectable()
export class SharedRedis implements OnApplicationShutdown {
  readonly client?: Redis;

  constructor(@Inject(SETTINGS) { redis }: Settings, @Inject(LOGGER) log: Logger) {
    if (!redis) return;
    let failing = false;
    this.client = connect(redis)
      .on('ready', () => {
        failing = false;
        log.info('Redis is connected');
      })
      .on('error', (error) => {
        if (!failing) log.warn({ err: error }, 'Redis cannot be reached; this replica works from its own memory');
        failing = true;
      });
  }

  onApplicationShutdown(): void {
    this.client?.disconnect();
  }
}

function connect(choice: RedisSettings): Redis {
  const options = { ...FAIL_FAST, password: choice.password };
  return 'url' in choice ? new Redis(choice.url, options) : throughSentinels(choice, options);
}

function throughSentinels(choice: SentinelSettings, options: typeof FAIL_FAST): Redis {
  return new Redis({
    ...options,
    sentinels: choice.sentinels,
    name: choice.master,
    sentinelPassword: choice.sentinelPassword,
    // Sentinels are asked in turn, so one that hangs must not hold up the rest.
    sentinelCommandTimeout: 1000,
    connectTimeout: 2000,
    sentinelRetryStrategy: (round) => Math.min(round * 200, 2000),
    // A planned failover leaves the old master up, and taking writes that are then lost.
    failoverDetector: true,
    reconnectOnError: ({ message }) => message.includes('READONLY'),
    ...(choice.tls && { enableTLSForSentinelMode: true, tls: {}, sentinelTLS: {} }),
  });
}
