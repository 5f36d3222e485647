import { Module } from '@nestjs/common';
import { DomainsModule } from '../../publishing/domains/domains.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { TrustIndex } from './trust-index.js';
import { TrustController } from './trust.controller.js';
import { TrustService } from './trust.service.js';

@Module({
  imports: [ChangesModule, DomainsModule],
  controllers: [TrustController],
  providers: [TrustIndex, TrustService],
  exports: [TrustIndex],
})
export class TrustModule {}
