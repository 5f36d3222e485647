import { Module } from '@nestjs/common';
import { StateModule } from '../state/state.module.js';
import { DependenciesController } from './dependents/dependencies.controller.js';
import { DependencyReports } from './dependents/dependency-reports.js';
import { Dependents } from './dependents/dependents.js';
import { DependentNotifier } from './dependents/notifier.js';
import { RequirementIndex } from './dependents/requirement-index.js';
import { DomainDirectory } from './domains/domain-directory.js';
import { DomainsController } from './domains/domains.controller.js';
import { DomainsService } from './domains/domains.service.js';
import { ApprovalsController } from './drafts/approvals.controller.js';
import { Approvals } from './drafts/approvals.js';
import { DraftCompiler } from './drafts/draft-compiler.js';
import { DraftReader } from './drafts/draft-reader.js';
import { DraftWriter } from './drafts/draft-writer.js';
import { DraftsController } from './drafts/drafts.controller.js';
import { ConfigMapPublisher } from './gitops/config-map-publisher.js';
import { ConfigMapWatcher } from './gitops/config-map-watcher.js';
import { DeclaredDomains } from './gitops/declared-domains.js';
import { CompileThreads } from './revisions/compile-threads.js';
import { HistoryController } from './revisions/history.controller.js';
import { History } from './revisions/history.js';
import { FilesController } from './revisions/missing-files.controller.js';
import { Publisher } from './revisions/publisher.js';
import { PublishingController } from './revisions/publishing.controller.js';
import { UploadCompiler } from './revisions/upload-compiler.js';

/** Domains and their revisions, from uploads, drafts and ConfigMaps. */
@Module({
  imports: [StateModule],
  controllers: [
    ApprovalsController,
    DependenciesController,
    DomainsController,
    DraftsController,
    FilesController,
    HistoryController,
    PublishingController,
  ],
  providers: [
    Approvals,
    CompileThreads,
    ConfigMapPublisher,
    ConfigMapWatcher,
    DeclaredDomains,
    DependencyReports,
    Dependents,
    DomainDirectory,
    DomainsService,
    DraftCompiler,
    DraftReader,
    DraftWriter,
    History,
    DependentNotifier,
    Publisher,
    RequirementIndex,
    UploadCompiler,
  ],
  exports: [DomainDirectory, DraftReader, DraftWriter, DependentNotifier, Publisher],
})
export class PublishingModule {}
