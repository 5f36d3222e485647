import { Module } from '@nestjs/common';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { ProbesModule } from '../runner/probes.module.js';
import { StatusBoard } from './status-board.js';
import { StatusController } from './status.controller.js';
import { StatusService } from './status.service.js';

@Module({
  imports: [CatalogModule, ChangesModule, ProbesModule],
  controllers: [StatusController],
  providers: [StatusBoard, StatusService],
})
export class StatusModule {}
