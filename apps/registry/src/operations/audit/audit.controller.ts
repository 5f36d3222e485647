import { Controller, Get, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { AuditLog } from '../../state/audit/audit-log.js';

@Controller('v1')
export class AuditController {
  constructor(private readonly audit: AuditLog) {}

  @Get('audit')
  @Access('admin')
  @Operation('List every write and refused write', { 200: api.auditList })
  all(@Query({ schema: api.auditQuery }) query: api.AuditQuery): Promise<api.AuditList> {
    return this.audit.list(query);
  }

  @Get('domains/:org_id/audit')
  @Access('publisher')
  @Operation("List one domain's writes and refused writes", { 200: api.auditList })
  ofDomain(@OrgId() orgId: string, @Query({ schema: api.auditQuery }) query: api.AuditQuery): Promise<api.AuditList> {
    return this.audit.list(query, orgId);
  }
}
