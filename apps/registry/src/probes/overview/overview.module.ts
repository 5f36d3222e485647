import { Module } from '@nestjs/common';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { OverviewController } from './overview.controller.js';
import { OverviewService } from './overview.service.js';

@Module({ imports: [CatalogModule], controllers: [OverviewController], providers: [OverviewService] })
export class OverviewModule {}
