import { Module } from '@nestjs/common';
import { ChangesModule } from '../change-log/changes.module.js';
import { ReplicaModule } from '../replica/replica.module.js';
import { Jobs } from './jobs.js';
import { StandingJobs } from './standing-jobs.js';

@Module({ imports: [ChangesModule, ReplicaModule], providers: [Jobs, StandingJobs], exports: [Jobs, StandingJobs] })
export class JobsModule {}
