import { Module } from '@nestjs/common';
import { ReplicaModule } from '../../state/replica/replica.module.js';
import { MetricsModule } from '../metrics/metrics.module.js';
import { Retention } from './retention.js';

@Module({ imports: [MetricsModule, ReplicaModule], providers: [Retention] })
export class RetentionModule {}
