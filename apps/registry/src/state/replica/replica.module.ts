import { Module } from '@nestjs/common';
import { ChangesModule } from '../change-log/changes.module.js';
import { ReplicaState } from './replica-state.js';
import { Snapshots } from './snapshots.js';
import { Startup } from './startup.js';

@Module({ imports: [ChangesModule], providers: [ReplicaState, Snapshots, Startup], exports: [ReplicaState, Startup] })
export class ReplicaModule {}
