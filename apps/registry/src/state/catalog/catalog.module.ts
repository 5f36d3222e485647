import { Module } from '@nestjs/common';
import { ChangesModule } from '../change-log/changes.module.js';
import { FilesModule } from '../files/files.module.js';
import { CatalogLoader } from './catalog-loader.js';
import { Catalog } from './catalog.js';
import { ObservationLoader } from './observation-loader.js';

@Module({
  imports: [ChangesModule, FilesModule],
  providers: [Catalog, CatalogLoader, ObservationLoader],
  exports: [Catalog],
})
export class CatalogModule {}
