import { type DynamicModule, Module } from '@nestjs/common';
import { Dialler } from '#outbound';
import { Connections } from './connections/connections.js';
import { Database } from './database/database.js';
import { Schema } from './database/schema.js';
import { type Logger, LOGGER } from './logging/logger.js';
import { Metrics } from './metrics/metrics.js';
import { diallerOptionsOf } from './outbound/dialler-options.js';
import { RateLimiter } from './rate-limits/rate-limiter.js';
import { SharedRedis } from './redis/shared-redis.js';
import { type Settings, SETTINGS } from './settings/settings.js';
import { openTracer, TRACER } from './tracing/open-tracer.js';

@Module({})
export class PlatformModule {
  /** It is global, so that any class may inject the settings, the logger, the database and the like. */
  static with(settings: Settings, logger: Logger): DynamicModule {
    const dialler = new Dialler(diallerOptionsOf(settings));
    const providers = [
      { provide: SETTINGS, useValue: settings },
      { provide: LOGGER, useValue: logger },
      { provide: Dialler, useValue: dialler },
      { provide: TRACER, useFactory: () => openTracer(settings, dialler, logger) },
      Connections,
      Database,
      Metrics,
      RateLimiter,
      Schema,
      SharedRedis,
    ];
    return { module: PlatformModule, global: true, providers, exports: providers };
  }
}
