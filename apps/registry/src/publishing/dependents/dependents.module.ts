import { Module } from '@nestjs/common';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { DependenciesController } from './dependencies.controller.js';
import { DependencyReports } from './dependency-reports.js';
import { Dependents } from './dependents.js';
import { Notifier } from './notifier.js';
import { RequirementIndex } from './requirement-index.js';

@Module({
  imports: [CatalogModule, ChangesModule],
  controllers: [DependenciesController],
  providers: [DependencyReports, Dependents, Notifier, RequirementIndex],
  exports: [Dependents],
})
export class DependentsModule {}
