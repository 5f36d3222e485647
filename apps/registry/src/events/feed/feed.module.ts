import { Module } from '@nestjs/common';
import { IdentityModule } from '../../auth/callers/identity.module.js';
import { ConnectionsModule } from '../../platform/connections/connections.module.js';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { ChangeStreams } from './change-streams.js';
import { EventFilter } from './event-filter.js';
import { FeedController } from './feed.controller.js';
import { Feed } from './feed.js';
import { LogReader } from './log-reader.js';

@Module({
  imports: [CatalogModule, ChangesModule, ConnectionsModule, IdentityModule],
  controllers: [FeedController],
  providers: [ChangeStreams, EventFilter, Feed, LogReader],
  exports: [EventFilter, LogReader],
})
export class FeedModule {}
