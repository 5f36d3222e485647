import { applyDecorators, Body, Controller, Post } from '@nestjs/common';
import type { z } from 'zod';
import type { Caller } from '#manifest';
import { ardError, ExternalApiOperation } from '../../platform/errors/external-api-errors.js';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { OrgId } from '../../platform/http/org-id.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { ArdSearch } from './ard-search.js';
import * as api from './schemas.js';

function Ask(path: string, summary: string, reply: z.ZodType): MethodDecorator {
  return applyDecorators(
    Post(path),
    Access('viewer'),
    RateLimited(),
    ExternalApiOperation(`ARD: ${summary}`, reply, ardError),
  );
}

@Controller()
export class ArdController {
  constructor(private readonly ard: ArdSearch) {}

  @Ask('ard/search', 'search all that the caller can see', api.ardResults)
  search(
    @CurrentCaller() caller: Caller,
    @Body({ schema: api.ardRequest }) request: api.ArdRequest,
  ): Promise<api.ArdResults> {
    return this.ard.search(caller, request);
  }

  @Ask('domains/:org_id/ard/search', 'search one domain', api.ardResults)
  searchIn(
    @CurrentCaller() caller: Caller,
    @OrgId() orgId: string,
    @Body({ schema: api.ardRequest }) request: api.ArdRequest,
  ): Promise<api.ArdResults> {
    return this.ard.search(caller, request, orgId);
  }

  @Ask('ard/explore', "count entries by their fields' values", api.ardFacets)
  explore(
    @CurrentCaller() caller: Caller,
    @Body({ schema: api.exploreRequest }) request: api.ExploreRequest,
  ): Promise<api.ArdFacets> {
    return this.ard.explore(caller, request);
  }

  @Ask('domains/:org_id/ard/explore', "count one domain's entries by their fields' values", api.ardFacets)
  exploreIn(
    @CurrentCaller() caller: Caller,
    @OrgId() orgId: string,
    @Body({ schema: api.exploreRequest }) request: api.ExploreRequest,
  ): Promise<api.ArdFacets> {
    return this.ard.explore(caller, request, orgId);
  }
}
