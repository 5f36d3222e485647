import { Module } from '@nestjs/common';
import { AuditLog } from './audit/audit-log.js';
import { CatalogLoader } from './catalog/catalog-loader.js';
import { CatalogStore } from './catalog/catalog-store.js';
import { Catalog } from './catalog/catalog.js';
import { ObservationLoader } from './catalog/observation-loader.js';
import { ServerTally } from './catalog/server-tally.js';
import { ChangeFollower } from './change-log/change-follower.js';
import { ChangeLog } from './change-log/change-log.js';
import { FileStore } from './files/file-store.js';
import { Jobs } from './jobs/jobs.js';
import { RecurringJobs } from './jobs/recurring-jobs.js';
import { DomainRecords } from './records/domain-records.js';
import { ReplicaState } from './replica/replica-state.js';
import { Snapshots } from './replica/snapshots.js';
import { Startup } from './replica/startup.js';

const EXPORTED = [
  AuditLog,
  Catalog,
  CatalogStore,
  ChangeFollower,
  ChangeLog,
  DomainRecords,
  FileStore,
  Jobs,
  ReplicaState,
  ServerTally,
  RecurringJobs,
  Startup,
];

/** What the registry knows: the change log in Postgres, and the catalog that each replica keeps from it. */
@Module({ providers: [...EXPORTED, CatalogLoader, ObservationLoader, Snapshots], exports: EXPORTED })
export class StateModule {}
