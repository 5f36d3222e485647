import { Body, Controller, Get, Param, Post, Put, Query, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../platform/http/audit-context.js';
import { Operation } from '../platform/http/operation.js';
import { OrgId } from '../platform/http/org-id.js';
import { ProposalsService } from './proposals.service.js';

@Controller('v1/domains/:org_id/proposals')
export class ProposalsController {
  constructor(private readonly proposals: ProposalsService) {}

  @Get()
  @Access('member')
  @Operation('List the proposals that a team has made or received, newest first', { 200: api.proposalList })
  list(@OrgId() orgId: string, @Query({ schema: api.proposalsQuery }) query: api.ProposalsQuery): api.ProposalList {
    return this.proposals.list(orgId, query);
  }

  @Post()
  @Access('member')
  @Writes('proposal.create')
  @Operation('Send another team a proposal', { 200: api.sentProposal, 201: api.sentProposal })
  async propose(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Body({ schema: api.newProposal }) request: api.ProposalRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.SentProposal> {
    const sent = await this.proposals.propose(context, orgId, request);
    if (sent.created) reply.status(201);
    return sent;
  }

  @Get(':id')
  @Access('member')
  @ApiParam({ name: 'org_id', type: String })
  @Operation('Get a proposal with its body', { 200: api.proposalDetail })
  get(@CurrentCaller() caller: Caller, @Param('id', { schema: api.label }) id: string): Promise<api.ProposalDetail> {
    return this.proposals.get(caller, id);
  }

  @Put(':id/status')
  @Access('member')
  @Writes('proposal.move')
  @Operation('Accept, implement, reject or withdraw a proposal', { 200: api.proposalDetail })
  move(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Param('id', { schema: api.label }) id: string,
    @Body({ schema: api.proposalMove }) move: api.ProposalMove,
  ): Promise<api.ProposalDetail> {
    return this.proposals.move(context, orgId, id, move);
  }
}
