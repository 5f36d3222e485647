import { Injectable } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { Metrics } from '../../platform/metrics/metrics.js';
import { SharedRedis } from '../../platform/redis/shared-redis.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { ServerTally } from '../../state/catalog/server-tally.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';

/** The replica's state, all read from memory, so that a scrape works without the database. */
@Injectable()
export class ReplicaGauges {
  constructor(metrics: Metrics, follower: ChangeFollower, catalog: Catalog, tally: ServerTally, redis: SharedRedis) {
    metrics.gauge('frontdesk_catalog_age_seconds', 'How old the catalog may be', () => follower.health.ageSeconds);
    metrics.gauge('frontdesk_catalog_loaded', 'Whether there is a catalog to serve', () => follower.health.loaded);
    metrics.gauge('frontdesk_database_connected', 'Whether the database answers', () => follower.health.connected);
    metrics.gauge('frontdesk_catalog_domains', 'Domains in the catalog', () => catalog.size);
    const { client } = redis;
    if (client) metrics.gauge('frontdesk_redis_connected', 'Whether Redis answers', () => client.status === 'ready');

    const servers: Gauge = new Gauge({
      name: 'frontdesk_servers',
      help: 'Servers with an endpoint, in the whole catalog',
      labelNames: ['status'],
      registers: [metrics.registry],
      collect: async () => {
        for (const [status, count] of Object.entries(await tally.count())) servers.set({ status }, count);
      },
    });
  }
}
