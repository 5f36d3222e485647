import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { type Deadline, type Hit, within } from '#outbound';
import { SharedRedis } from '../../platform/redis/shared-redis.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';

const PREFIX = 'frontdesk:live:';
const CACHED_CHARACTERS = 8 * 1024 * 1024;
const ENTRY_OVERHEAD = 200;
const storedHits = z.array(
  z.object({ name: z.string(), description: z.string().optional(), uri: z.string().optional() }),
);

/** Servers' recent answers: in memory, and in Redis for the other replicas. It never fails a search. */
@Injectable()
export class AnswerCache {
  private readonly seconds: number;
  private readonly memory = new LRUCache<string, string>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (text) => text.length + ENTRY_OVERHEAD,
  });

  constructor(
    @Inject(SETTINGS) { live }: Settings,
    private readonly redis: SharedRedis,
  ) {
    this.seconds = live.cacheSeconds;
  }

  async get(key: string, deadline: Deadline): Promise<Hit[] | undefined> {
    if (this.seconds === 0) return undefined;
    const { client } = this.redis;
    try {
      const text = this.memory.get(key) ?? (client && (await within(deadline, client.get(PREFIX + key), 'timeout')));
      return text ? storedHits.parse(JSON.parse(text)) : undefined;
    } catch {
      return undefined;
    }
  }

  set(key: string, hits: Hit[]): void {
    if (this.seconds === 0) return;
    const text = JSON.stringify(hits);
    this.memory.set(key, text, { ttl: this.seconds * 1000 });
    this.redis.client?.set(PREFIX + key, text, 'EX', this.seconds).catch(() => {});
  }
}
