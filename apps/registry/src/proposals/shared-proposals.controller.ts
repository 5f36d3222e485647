import { Controller, Get, Param, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../platform/http/access.js';
import { Operation } from '../platform/http/operation.js';
import { RateLimited } from '../platform/rate-limits/rate-limiter.js';
import { ProposalsService } from './proposals.service.js';

/** Proposals for a caller who need not speak for either team. */
@Controller('v1/proposals')
export class SharedProposalsController {
  constructor(private readonly proposals: ProposalsService) {}

  @Get()
  @Access('viewer')
  @RateLimited()
  @Operation("List a team's proposals that are shared, or that are the caller's own", { 200: api.proposalList })
  list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: api.sharedProposalsQuery }) query: api.SharedProposalsQuery,
  ): api.ProposalList {
    return this.proposals.listReadable(caller, query);
  }

  @Get(':id')
  @Access('viewer')
  @RateLimited()
  @Operation("Get a proposal that is shared, or that is the caller's own", { 200: api.proposalDetail })
  get(@CurrentCaller() caller: Caller, @Param('id', { schema: api.label }) id: string): Promise<api.ProposalDetail> {
    return this.proposals.get(caller, id);
  }
}
