import { Inject, Injectable, SetMetadata } from '@nestjs/common';
import { RateLimiterMemory, RateLimiterRedis, RateLimiterRes } from 'rate-limiter-flexible';
import { ANONYMOUS, type Caller } from '#manifest';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { SharedRedis } from '../redis/shared-redis.js';
import { SETTINGS, type Settings } from '../settings/settings.js';

export const RATE_LIMITED = Symbol('rate limited');

/** Marks a costly read. Writes are limited without it. */
export function RateLimited(): MethodDecorator {
  return SetMetadata(RATE_LIMITED, true);
}

/** The key that a rate limit counts under. Anonymous callers are told apart by their address. */
export function limitKeyOf(caller: Caller, address: string): string {
  return caller === ANONYMOUS ? `address:${address}` : caller.id;
}

/** Counts each caller's requests per minute: across replicas in Redis, and in memory without it or while it is down. */
@Injectable()
export class RateLimiter {
  private readonly limit: number;
  private readonly counter: RateLimiterMemory | RateLimiterRedis;

  constructor(@Inject(SETTINGS) { rateLimit }: Settings, { client }: SharedRedis) {
    const options = { points: rateLimit, duration: 60, keyPrefix: 'frontdesk:rate' };
    const memory = new RateLimiterMemory(options);
    this.limit = rateLimit;
    this.counter = client
      ? new RateLimiterRedis({ ...options, storeClient: client, insuranceLimiter: memory, rejectIfRedisNotReady: true })
      : memory;
  }

  async count(key: string, isWrite: boolean): Promise<void> {
    if (this.limit === 0) return;
    try {
      await this.counter.consume(key);
    } catch (thrown) {
      if (!(thrown instanceof RateLimiterRes)) throw thrown;
      const retryAfterSeconds = Math.max(1, Math.ceil(thrown.msBeforeNext / 1000));
      const message = `You may send ${this.limit} such requests a minute. Try again in ${retryAfterSeconds} s.`;
      // Refused writes are counted separately, or a refused diff would keep the next refused write out of the audit
      // log.
      const repeated = isWrite && (await this.counter.penalty(`refused-write ${key}`)).consumedPoints > 1;
      throw new FrontdeskError('rate_limited', message, { retryAfterSeconds, repeated });
    }
  }
}
