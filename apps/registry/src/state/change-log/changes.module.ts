import { Module } from '@nestjs/common';
import { ChangeFollower } from './change-follower.js';
import { ChangeLog } from './change-log.js';

@Module({ providers: [ChangeFollower, ChangeLog], exports: [ChangeFollower, ChangeLog] })
export class ChangesModule {}
