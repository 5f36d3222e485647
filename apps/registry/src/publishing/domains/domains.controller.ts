import { Body, Controller, Delete, Get, Param, Patch, Put, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { DomainDirectory } from './domain-directory.js';
import { DomainsService } from './domains.service.js';

@Controller('v1/domains')
export class DomainsController {
  constructor(
    private readonly directory: DomainDirectory,
    private readonly domains: DomainsService,
  ) {}

  @Get()
  @Access('viewer')
  @Operation('List the domains that the caller can see', { 200: api.domainList })
  list(@CurrentCaller() caller: Caller, @Query({ schema: api.domainsQuery }) query: api.DomainsQuery): api.DomainList {
    return this.directory.list(caller, query);
  }

  @Get(':org_id')
  @Access('viewer')
  @Operation("Get the caller's whole view of a domain, input schemas included", { 200: api.domainDetail })
  get(@CurrentCaller() caller: Caller, @OrgId() orgId: string): api.DomainDetail {
    return this.directory.detail(caller, orgId);
  }

  @Put(':org_id')
  @Access('admin')
  @Writes('domain.create')
  @Operation('Create a domain and grant it hosts', { 200: api.domainSummary, 201: api.domainSummary })
  async create(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Body({ schema: api.newDomain }) { hosts }: api.NewDomain,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.DomainSummary> {
    if (await this.domains.create(context, orgId, hosts)) reply.status(201);
    return this.directory.summary(context.caller, orgId);
  }

  @Patch(':org_id')
  @Access('admin')
  @Writes('domain.configure')
  @Operation("Change a domain's settings", { 200: api.domainSummary })
  async configure(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Body({ schema: api.domainSettings }) settings: api.DomainSettings,
  ): Promise<api.DomainSummary> {
    await this.domains.configure(context, orgId, settings);
    return { ...this.directory.summary(context.caller, orgId), require_approval: settings.require_approval };
  }

  @Delete(':org_id')
  @Access('admin')
  @Writes('domain.retire')
  @Operation('Retire a domain: free its hosts and keep its history', { 204: null })
  retire(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Query({ schema: api.retireQuery }) query: api.RetireQuery,
  ): Promise<void> {
    return this.domains.retire(context, orgId, query.allow_breaking ?? false);
  }

  @Put(':org_id/hosts/:host')
  @Access('admin')
  @Writes('host.grant')
  @Operation('Grant a host to a domain', { 200: api.domainSummary })
  async grantHost(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Param('host') host: string,
  ): Promise<api.DomainSummary> {
    await this.domains.grantHost(context, orgId, host);
    return this.directory.summary(context.caller, orgId);
  }

  @Delete(':org_id/hosts/:host')
  @Access('admin')
  @Writes('host.revoke')
  @Operation('Take a host away from a domain', { 200: api.domainSummary })
  async revokeHost(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Param('host') host: string,
  ): Promise<api.DomainSummary> {
    await this.domains.revokeHost(context, orgId, host);
    return this.directory.summary(context.caller, orgId);
  }
}
