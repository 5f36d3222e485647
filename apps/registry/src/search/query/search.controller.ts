import { Controller, Get, Query, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { Capabilities } from './capabilities.js';
import { SearchService } from './search.service.js';

@Controller('v1')
export class SearchController {
  constructor(
    private readonly searches: SearchService,
    private readonly capabilities: Capabilities,
  ) {}

  @Get('search')
  @Access('viewer')
  @RateLimited()
  @Operation('Search all that the caller can see', { 200: api.searchResults })
  search(
    @CurrentCaller() caller: Caller,
    @Req() request: FastifyRequest,
    @Query({ schema: api.searchQuery }) query: api.SearchQuery,
  ): Promise<api.SearchResults> {
    return this.searches.search({ caller, request: request.raw }, query);
  }

  @Get('capabilities')
  @Access('viewer')
  @Operation('Get one search result in full, with its schemas', { 200: api.capability })
  get(
    @CurrentCaller() caller: Caller,
    @Query({ schema: api.capabilityQuery }) { id }: api.CapabilityQuery,
  ): api.CapabilityDetail {
    return this.capabilities.get(caller, id);
  }
}
