import { Module } from '@nestjs/common';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { FilesModule } from '../../state/files/files.module.js';
import { DependentsModule } from '../dependents/dependents.module.js';
import { DomainsModule } from '../domains/domains.module.js';
import { CompileThreads } from './compile-threads.js';
import { HistoryController } from './history.controller.js';
import { History } from './history.js';
import { Publisher } from './publisher.js';
import { PublishingController } from './publishing.controller.js';
import { UploadCompiler } from './upload-compiler.js';

@Module({
  imports: [ChangesModule, DependentsModule, DomainsModule, FilesModule],
  controllers: [PublishingController, HistoryController],
  providers: [CompileThreads, History, Publisher, UploadCompiler],
  exports: [CompileThreads, History, Publisher, UploadCompiler],
})
export class RevisionsModule {}
