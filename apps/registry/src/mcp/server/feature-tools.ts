import type { McpServer } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import type { Caller } from '#manifest';
import { checkDomainRule } from '../../auth/callers/domain-rule.js';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { Attempt } from '../../platform/http/audit-context.js';
import { checkOrgId } from '../../platform/http/org-id.js';
import type { Asker } from '../../search/live/asker.js';
import { AuditLog } from '../../state/audit/audit-log.js';
import { Catalog } from '../../state/catalog/catalog.js';

export type Watch = <R>(work: () => R | Promise<R>) => Promise<R>;

/** Does for a tool what `@Access('member')` and `@Writes` do for a route. */
export interface MemberAccess {
  read<R>(orgId: string, work: (caller: Caller) => R | Promise<R>): Promise<R>;
  write<R>(orgId: string, action: string, work: (attempt: Attempt) => Promise<R>): Promise<R>;
}

export type AddTools = (server: McpServer, access: MemberAccess) => void;

/** The MCP tools with which a team acts, as other features bring them. */
@Injectable()
export class FeatureTools {
  private readonly features: AddTools[] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly connections: Connections,
    private readonly audit: AuditLog,
  ) {}

  /** Call it from a constructor. */
  register(addTools: AddTools): void {
    this.features.push(addTools);
  }

  addTo(server: McpServer, { caller, request }: Asker, requestId: string, watched: Watch): void {
    const read: MemberAccess['read'] = (orgId, work) => watched(() => work(this.admit(caller, orgId)));
    const write: MemberAccess['write'] = (orgId, action, work) =>
      watched(async () => {
        const address = this.connections.addressOf(request);
        const attempt: Attempt = { caller, action, orgId: checkOrgId(orgId), address, requestId };
        try {
          this.admit(caller, orgId);
          return await work(attempt);
        } catch (error) {
          if (error instanceof FrontdeskError) this.audit.refused(attempt, error);
          throw error;
        }
      });
    for (const addTools of this.features) addTools(server, { read, write });
  }

  private admit(caller: Caller, orgId: string): Caller {
    checkDomainRule(this.catalog, caller, orgId, 'member');
    return caller;
  }
}
