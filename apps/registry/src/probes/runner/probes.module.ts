import { Module } from '@nestjs/common';
import { MetricsModule } from '../../operations/metrics/metrics.module.js';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { JobsModule } from '../../state/jobs/jobs.module.js';
import { ReplicaModule } from '../../state/replica/replica.module.js';
import { ObservationStore } from './observation-store.js';
import { ProbeSchedule } from './probe-schedule.js';
import { ProbeThread } from './probe-thread.js';
import { Prober } from './prober.js';
import { UptimeLog } from './uptime-log.js';

@Module({
  imports: [CatalogModule, ChangesModule, JobsModule, MetricsModule, ReplicaModule],
  providers: [ObservationStore, ProbeSchedule, ProbeThread, Prober, UptimeLog],
  exports: [ObservationStore, Prober, UptimeLog],
})
export class ProbesModule {}
