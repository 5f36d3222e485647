import { Module } from '@nestjs/common';
import { TerminusModule } from '@nestjs/terminus';
import { AuthModule } from '../auth/auth.module.js';
import { StateModule } from '../state/state.module.js';
import { AuditController } from './audit/audit.controller.js';
import { TransferController } from './backup/transfer.controller.js';
import { TransferService } from './backup/transfer.service.js';
import { HealthController } from './health/health.controller.js';
import { MetricsController } from './metrics/metrics.controller.js';
import { ReplicaGauges } from './metrics/replica-gauges.js';
import { RequestMetrics } from './metrics/request-metrics.js';
import { ApiDescription } from './openapi/api-description.js';
import { DescriptionsController } from './openapi/descriptions.controller.js';
import { Retention } from './retention/retention.js';

/** For operators: health, metrics, the audit log, retention, backups and the API's description. */
@Module({
  imports: [AuthModule, StateModule, TerminusModule.forRoot({ logger: false })],
  controllers: [AuditController, DescriptionsController, HealthController, MetricsController, TransferController],
  providers: [ApiDescription, ReplicaGauges, RequestMetrics, Retention, TransferService],
})
export class OperationsModule {}
