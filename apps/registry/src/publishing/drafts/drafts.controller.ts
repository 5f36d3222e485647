import { Body, Controller, Delete, Get, Param, Patch, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { answer, HonoursIfMatch } from '../revisions/publishing.controller.js';
import { DraftReader } from './draft-reader.js';
import { DraftWriter } from './draft-writer.js';

const Name = (): ParameterDecorator => Param('name', { schema: api.draftName });

@Controller('v1/domains/:org_id/drafts')
export class DraftsController {
  constructor(
    private readonly reader: DraftReader,
    private readonly writer: DraftWriter,
  ) {}

  @Get()
  @Access('member')
  @Operation("List a domain's open and lately published drafts", { 200: api.draftList })
  list(@OrgId() orgId: string): Promise<api.DraftList> {
    return this.reader.list(orgId);
  }

  @Get(':name')
  @Access('member')
  @RateLimited()
  @Operation('Get an open draft, with what publishing it would change', { 200: api.draftDetail })
  get(@CurrentCaller() caller: Caller, @OrgId() orgId: string, @Name() name: string): Promise<api.DraftDetail> {
    return this.reader.get(caller, orgId, name);
  }

  @Patch(':name/entries')
  @Access('member')
  @Writes('draft.set')
  @Operation('Create or edit an entry or a tool in a draft', { 200: api.draftDetail })
  set(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Name() name: string,
    @Body({ schema: api.draftChange }) change: api.DraftChange,
  ): Promise<api.DraftDetail> {
    return this.writer.edit(context, orgId, name, change);
  }

  @Delete(':name/entries')
  @Access('member')
  @Writes('draft.remove')
  @Operation('Remove an entry or a tool in a draft', { 200: api.draftDetail })
  remove(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Name() name: string,
    @Query({ schema: api.draftTarget }) target: api.DraftTarget,
  ): Promise<api.DraftDetail> {
    return this.writer.edit(context, orgId, name, target);
  }

  @Delete(':name')
  @Access('member')
  @Writes('draft.discard')
  @Operation('Discard a draft, or its edit of one entry', { 204: null })
  discard(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Name() name: string,
    @Query({ schema: api.discardQuery }) { entry }: api.DiscardQuery,
  ): Promise<void> {
    return this.writer.discard(context, orgId, name, entry);
  }

  @Post(':name/publish')
  @Access('publisher')
  @Writes('draft.publish')
  @HonoursIfMatch()
  @Operation('Publish a draft', { 200: api.draftPublication, 201: api.draftPublication, 202: api.draftPublication })
  async publish(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Name() name: string,
    @Body({ schema: api.draftPublishRequest }) body: api.DraftPublishRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.DraftPublication> {
    return answer(reply, await this.writer.publish(context, orgId, name, body, reply.request.headers['if-match']));
  }

  @Get(':name/patch')
  @Access('member')
  @RateLimited()
  @Operation("Get a draft's edits for library.yaml, also after it was published", { 200: api.draftPatch })
  edits(
    @OrgId() orgId: string,
    @Name() name: string,
    @Query({ schema: api.patchQuery }) query: api.PatchQuery,
  ): Promise<api.DraftPatch> {
    return this.reader.edits(orgId, name, query);
  }

  @Post(':name/patch')
  @Access('member')
  @RateLimited()
  @Operation('Turn those edits into a patch for the file that is sent, and store nothing', { 200: api.draftPatch })
  patch(
    @OrgId() orgId: string,
    @Name() name: string,
    @Body({ schema: api.patchRequest }) body: api.PatchRequest,
  ): Promise<api.DraftPatch> {
    return this.reader.patch(orgId, name, body);
  }
}
