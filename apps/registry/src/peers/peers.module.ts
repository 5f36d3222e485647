import { Module } from '@nestjs/common';
import { OutboundModule } from '../platform/outbound/outbound.module.js';
import { CatalogModule } from '../state/catalog/catalog.module.js';
import { ChangesModule } from '../state/change-log/changes.module.js';
import { JobsModule } from '../state/jobs/jobs.module.js';
import { ReplicaModule } from '../state/replica/replica.module.js';
import { CopyStore } from './copy-store.js';
import { DeclaredPeers } from './declared-peers.js';
import { PeerIndex } from './peer-index.js';
import { PeerReader } from './peer-reader.js';
import { PeerSchedule } from './peer-schedule.js';
import { PeerSync } from './peer-sync.js';
import { PeersController } from './peers.controller.js';
import { PeersService } from './peers.service.js';

@Module({
  imports: [CatalogModule, ChangesModule, JobsModule, OutboundModule, ReplicaModule],
  controllers: [PeersController],
  providers: [CopyStore, DeclaredPeers, PeerIndex, PeerReader, PeerSchedule, PeerSync, PeersService],
})
export class PeersModule {}
