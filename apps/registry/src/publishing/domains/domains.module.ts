import { Module } from '@nestjs/common';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { DependentsModule } from '../dependents/dependents.module.js';
import { DomainDirectory } from './domain-directory.js';
import { DomainsController } from './domains.controller.js';
import { DomainsService } from './domains.service.js';

@Module({
  imports: [CatalogModule, ChangesModule, DependentsModule],
  controllers: [DomainsController],
  providers: [DomainDirectory, DomainRecords, DomainsService],
  exports: [DomainDirectory, DomainRecords],
})
export class DomainsModule {}
