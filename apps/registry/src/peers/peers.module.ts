import { Module } from '@nestjs/common';
import { CatalogModule } from '../catalog/catalog.module.js';
import { ChangesModule } from '../changes/changes.module.js';
import { JobsModule } from '../jobs/jobs.module.js';
import { OutboundModule } from '../outbound/outbound.module.js';
import { ReplicaModule } from '../replica/replica.module.js';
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
