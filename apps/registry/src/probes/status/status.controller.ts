import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { serverSubject } from '../../state/change-log/change.js';
import { UptimeLog } from '../runner/uptime-log.js';
import { StatusReader } from './status-reader.js';
import { StatusService } from './status.service.js';

@Controller('v1')
export class StatusController {
  constructor(
    private readonly reader: StatusReader,
    private readonly status: StatusService,
    private readonly uptimeLog: UptimeLog,
  ) {}

  @Get('status')
  @Access('viewer')
  @Operation('List the state and drift of every server that the caller can see', { 200: api.statusList })
  all(@CurrentCaller() caller: Caller, @Query({ schema: api.pageQuery }) page: api.PageQuery): api.StatusList {
    return this.reader.list(caller, page);
  }

  @Get('domains/:org_id/status')
  @Access('viewer')
  @Operation("List the state and drift of one domain's servers", { 200: api.statusList })
  ofDomain(@CurrentCaller() caller: Caller, @OrgId() orgId: string): api.StatusList {
    return { servers: this.reader.ofDomain(caller, orgId) };
  }

  @Post('domains/:org_id/refresh')
  @Access('publisher')
  @Writes('server.refresh')
  @Operation("Probe a domain's servers now, and answer with their state", { 200: api.statusList })
  async refresh(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Query({ schema: api.refreshQuery }) { server }: api.RefreshQuery,
  ): Promise<api.StatusList> {
    await this.status.refresh(context, orgId, server);
    const { caller } = context;
    return server === undefined
      ? this.ofDomain(caller, orgId)
      : { servers: [this.reader.ofServer(caller, orgId, server)] };
  }

  @Post('domains/:org_id/servers/:server/accept')
  @Access('publisher')
  @Writes('server.accept')
  @Operation("Accept a server's changed tools", { 200: api.serverStatus })
  async accept(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Param('server') server: string,
    @Body({ schema: api.acceptance }) { digest }: api.Acceptance,
  ): Promise<api.ServerStatus> {
    await this.status.accept(context, orgId, server, digest);
    return this.reader.ofServer(context.caller, orgId, server);
  }

  @Get('domains/:org_id/servers/:server/uptime')
  @Access('viewer')
  @RateLimited()
  @Operation("Get a server's uptime and latency by the hour", { 200: api.uptime })
  uptime(@CurrentCaller() caller: Caller, @OrgId() orgId: string, @Param('server') name: string): Promise<api.Uptime> {
    const { server } = this.reader.ofServer(caller, orgId, name);
    return this.uptimeLog.read(serverSubject(orgId, server));
  }
}
