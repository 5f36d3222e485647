import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Redis } from 'ioredis';
import { LOGGER, type Logger } from '../logging/logger.js';
import { SETTINGS, type Settings } from '../settings/settings.js';

/** The connection to Redis, if `REDIS_URL` is set. Nothing waits for it: without it, commands fail at once. */
@Injectable()
export class SharedRedis implements OnApplicationShutdown {
  readonly client?: Redis;

  constructor(@Inject(SETTINGS) { redisUrl }: Settings, @Inject(LOGGER) log: Logger) {
    if (!redisUrl) return;
    let failing = false;
    this.client = new Redis(redisUrl, {
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      commandTimeout: 250,
      // Drops a connection that hangs, so that later commands do not each wait out their timeout.
      socketTimeout: 2000,
    })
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
