import { Module } from '@nestjs/common';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { ReplicaModule } from '../../state/replica/replica.module.js';
import { DomainsModule } from '../domains/domains.module.js';
import { RevisionsModule } from '../revisions/revisions.module.js';
import { ConfigMapPublisher } from './config-map-publisher.js';
import { ConfigMapWatcher } from './config-map-watcher.js';
import { DeclaredDomains } from './declared-domains.js';

@Module({
  imports: [ChangesModule, DomainsModule, ReplicaModule, RevisionsModule],
  providers: [DeclaredDomains, ConfigMapPublisher, ConfigMapWatcher],
})
export class GitOpsModule {}
