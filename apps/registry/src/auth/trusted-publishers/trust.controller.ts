import { Body, Controller, Delete, Get, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { TrustService } from './trust.service.js';

@Controller('v1/domains/:org_id/publishers')
export class TrustController {
  constructor(private readonly trust: TrustService) {}

  @Get()
  @Access('publisher')
  @Operation('List the workloads that may publish a domain', { 200: api.trustedPublisherList })
  list(@OrgId() orgId: string): Promise<api.TrustedPublisherList> {
    return this.trust.list(orgId);
  }

  @Post()
  @Access('admin')
  @Writes('trust.add')
  @Operation('Trust a repository or service account to publish', {
    200: api.trustedPublisher,
    201: api.trustedPublisher,
  })
  async add(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Body({ schema: api.trustRule }) rule: api.TrustRule,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.TrustedPublisher> {
    const { publisher, created } = await this.trust.add(context, orgId, rule);
    if (created) reply.status(201);
    return publisher;
  }

  @Delete(':id')
  @Access('admin')
  @Writes('trust.remove')
  @Operation('Stop trusting a publisher', { 204: null })
  remove(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Param('id', { schema: api.label }) id: string,
  ): Promise<void> {
    return this.trust.remove(context, orgId, id);
  }
}
