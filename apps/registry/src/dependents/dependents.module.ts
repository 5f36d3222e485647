import { Module } from '@nestjs/common';
import { CatalogModule } from '../catalog/catalog.module.js';
import { Dependents } from './dependents.js';

@Module({ imports: [CatalogModule], providers: [Dependents], exports: [Dependents] })
export class DependentsModule {}
