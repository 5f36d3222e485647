import { Module } from '@nestjs/common';
import { StateModule } from '../state/state.module.js';
import { OverviewController } from './overview/overview.controller.js';
import { OverviewService } from './overview/overview.service.js';
import { ObservationStore } from './runner/observation-store.js';
import { ProbeSchedule } from './runner/probe-schedule.js';
import { ProbeThread } from './runner/probe-thread.js';
import { Prober } from './runner/prober.js';
import { UptimeLog } from './runner/uptime-log.js';
import { StatusReader } from './status/status-reader.js';
import { StatusController } from './status/status.controller.js';
import { StatusService } from './status/status.service.js';

/** Probes the published servers, and reports their status. */
@Module({
  imports: [StateModule],
  controllers: [OverviewController, StatusController],
  providers: [
    ObservationStore,
    OverviewService,
    Prober,
    ProbeSchedule,
    ProbeThread,
    StatusReader,
    StatusService,
    UptimeLog,
  ],
  exports: [ProbeSchedule],
})
export class ProbesModule {}
