import { Body, Controller, Get, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { answer } from '../revisions/publishing.controller.js';
import { Approvals } from './approvals.js';

const Id = (): ParameterDecorator => Param('id', { schema: api.label });

@Controller('v1/domains/:org_id/approvals')
export class ApprovalsController {
  constructor(private readonly approvals: Approvals) {}

  @Get()
  @Access('member')
  @Operation("List a domain's approvals, and say whether it needs them", { 200: api.approvalList })
  list(@OrgId() orgId: string): Promise<api.ApprovalList> {
    return this.approvals.list(orgId);
  }

  @Get(':id')
  @Access('publisher')
  @Operation('Get an approval, with what it would change', { 200: api.approvalDetail })
  get(@CurrentCaller() caller: Caller, @OrgId() orgId: string, @Id() id: string): Promise<api.ApprovalDetail> {
    return this.approvals.get(caller, orgId, id);
  }

  @Post(':id/approve')
  @Access('publisher')
  @Writes('approval.approve')
  @Operation("Approve another's request, which publishes it", { 200: api.publication, 201: api.publication })
  async approve(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Id() id: string,
    @Body({ schema: api.approveRequest }) body: api.ApproveRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.Publication> {
    return answer(reply, await this.approvals.approve(context, orgId, id, body));
  }

  @Post(':id/reject')
  @Access('publisher')
  @Writes('approval.reject')
  @Operation("Reject another's request", { 200: api.approvalSummary })
  reject(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Id() id: string,
    @Body({ schema: api.rejectRequest }) body: api.RejectRequest,
  ): Promise<api.ApprovalSummary> {
    return this.approvals.reject(context, orgId, id, body);
  }
}
