import { Controller, Get, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { DependencyReports } from './dependency-reports.js';

@Controller('v1')
export class DependenciesController {
  constructor(private readonly reports: DependencyReports) {}

  @Get('domains/:org_id/dependents')
  @Access('viewer')
  @Operation("List the domains that require this one's entries, with their contacts", { 200: api.dependentList })
  dependents(
    @CurrentCaller() caller: Caller,
    @OrgId() orgId: string,
    @Query({ schema: api.pageQuery }) page: api.PageQuery,
  ): api.DependentList {
    return this.reports.dependents(caller, orgId, page);
  }

  @Get('domains/:org_id/dependencies')
  @Access('viewer')
  @Operation('List what a domain requires of others, and the state of each', { 200: api.dependencyList })
  dependencies(@CurrentCaller() caller: Caller, @OrgId() orgId: string): api.DependencyList {
    return this.reports.dependencies(caller, orgId);
  }

  @Get('dependencies')
  @Access('viewer')
  @RateLimited()
  @Operation('Get the graph of requirements between domains, with its cycles', { 200: api.dependencyGraph })
  graph(@CurrentCaller() caller: Caller): api.DependencyGraph {
    return this.reports.graph(caller);
  }
}
