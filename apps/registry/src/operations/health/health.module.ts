import { Module } from '@nestjs/common';
import { TerminusModule } from '@nestjs/terminus';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { ReplicaModule } from '../../state/replica/replica.module.js';
import { HealthController } from './health.controller.js';

@Module({
  imports: [TerminusModule.forRoot({ logger: false }), ChangesModule, ReplicaModule],
  controllers: [HealthController],
})
export class HealthModule {}
