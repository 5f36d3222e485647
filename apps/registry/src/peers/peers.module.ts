import { Module } from '@nestjs/common';
import { StateModule } from '../state/state.module.js';
import { CopyStore } from './copy-store.js';
import { DeclaredPeers } from './declared-peers.js';
import { PeerIndex } from './peer-index.js';
import { PeerReader } from './peer-reader.js';
import { PeerSchedule } from './peer-schedule.js';
import { PeerSync } from './peer-sync.js';
import { PeersController } from './peers.controller.js';
import { PeersService } from './peers.service.js';

/** Copies other registries' domains into the catalog. */
@Module({
  imports: [StateModule],
  controllers: [PeersController],
  providers: [CopyStore, DeclaredPeers, PeerIndex, PeerReader, PeerSchedule, PeersService, PeerSync],
})
export class PeersModule {}
