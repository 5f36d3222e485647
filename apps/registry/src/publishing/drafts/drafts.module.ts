import { Module } from '@nestjs/common';
import { McpModule } from '../../mcp/mcp.module.js';
import { DraftTools } from '../../mcp/server/draft-tools.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { DependentsModule } from '../dependents/dependents.module.js';
import { DomainsModule } from '../domains/domains.module.js';
import { RevisionsModule } from '../revisions/revisions.module.js';
import { ApprovalsController } from './approvals.controller.js';
import { Approvals } from './approvals.js';
import { DraftCompiler } from './draft-compiler.js';
import { DraftReader } from './draft-reader.js';
import { DraftWriter } from './draft-writer.js';
import { DraftsController } from './drafts.controller.js';

@Module({
  imports: [ChangesModule, DependentsModule, DomainsModule, McpModule, RevisionsModule],
  controllers: [ApprovalsController, DraftsController],
  providers: [Approvals, DraftCompiler, DraftReader, DraftTools, DraftWriter],
})
export class DraftsModule {}
