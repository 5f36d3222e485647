import { Module } from '@nestjs/common';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { TransferController } from './transfer.controller.js';
import { TransferService } from './transfer.service.js';

@Module({ imports: [ChangesModule], controllers: [TransferController], providers: [TransferService] })
export class TransferModule {}
