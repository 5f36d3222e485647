import { Module } from '@nestjs/common';
import { CatalogModule } from '../catalog/catalog.module.js';
import { ChangesModule } from '../changes/changes.module.js';
import { ProbesModule } from '../probes/probes.module.js';
import { StatusBoard } from './status-board.js';
import { StatusController } from './status.controller.js';
import { StatusService } from './status.service.js';

@Module({
  imports: [CatalogModule, ChangesModule, ProbesModule],
  controllers: [StatusController],
  providers: [StatusBoard, StatusService],
})
export class StatusModule {}
