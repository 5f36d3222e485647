import type { McpServer } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import type { Caller } from '#manifest';
import { checkDomainRule } from '../../auth/callers/domain-rule.js';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { checkOrgId } from '../../platform/http/org-id.js';
import type { Requester } from '../../search/live/requester.js';
import { AuditLog } from '../../state/audit/audit-log.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { DraftTools } from './draft-tools.js';
import type { MemberAccess } from './member-access.js';
import { ProposalTools } from './proposal-tools.js';

export type TrackFailures = <R>(work: () => R | Promise<R>) => Promise<R>;

/** The MCP tools with which a team acts for its domain. */
@Injectable()
export class TeamTools {
  constructor(
    private readonly catalog: Catalog,
    private readonly connections: Connections,
    private readonly audit: AuditLog,
    private readonly drafts: DraftTools,
    private readonly proposals: ProposalTools,
  ) {}

  addTo(server: McpServer, { caller, request }: Requester, requestId: string, tracked: TrackFailures): void {
    const read: MemberAccess['read'] = (orgId, work) => tracked(() => work(this.admit(caller, orgId)));
    const write: MemberAccess['write'] = (orgId, action, work) =>
      tracked(async () => {
        const address = this.connections.addressOf(request);
        const context: AuditContext = { caller, action, orgId: checkOrgId(orgId), address, requestId };
        try {
          this.admit(caller, orgId);
          return await work(context);
        } catch (error) {
          if (error instanceof FrontdeskError) this.audit.refused(context, error);
          throw error;
        }
      });
    this.proposals.addTo(server, { read, write });
    this.drafts.addTo(server, { read, write });
  }

  private admit(caller: Caller, orgId: string): Caller {
    checkDomainRule(this.catalog, caller, orgId, 'member');
    return caller;
  }
}
