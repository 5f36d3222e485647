import { Module } from '@nestjs/common';
import { ChangesModule } from '../changes/changes.module.js';
import { CatalogLoader } from './catalog-loader.js';
import { Catalog } from './catalog.js';

@Module({ imports: [ChangesModule], providers: [Catalog, CatalogLoader], exports: [Catalog] })
export class CatalogModule {}
