import { Module } from '@nestjs/common';
import { IdentityModule } from '../../auth/callers/identity.module.js';
import { Metrics } from '../../platform/metrics/metrics.js';
import { RedisModule } from '../../platform/redis/redis.module.js';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { MetricsController } from './metrics.controller.js';
import { ReplicaGauges } from './replica-gauges.js';
import { RequestMetrics } from './request-metrics.js';
import { ServerTally } from './server-tally.js';

@Module({
  imports: [CatalogModule, ChangesModule, IdentityModule, RedisModule],
  controllers: [MetricsController],
  providers: [Metrics, ReplicaGauges, RequestMetrics, ServerTally],
  exports: [Metrics],
})
export class MetricsModule {}
