import { Module } from '@nestjs/common';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { ReplicaModule } from '../../state/replica/replica.module.js';
import { KeyRing } from './key-ring.js';
import { KeysController } from './keys.controller.js';
import { KeysService } from './keys.service.js';

@Module({
  imports: [ChangesModule, ReplicaModule],
  controllers: [KeysController],
  providers: [KeyRing, KeysService],
  exports: [KeyRing],
})
export class SigningModule {}
