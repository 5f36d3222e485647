import { Body, Controller, Post, Put, Query, Req, Res } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import * as api from '#client/schemas';
import { BUNDLE_MEDIA_TYPE, type Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { TakesUpload } from '../../platform/http/bodies.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import type { Commit } from '../../state/records/commit-order.js';
import { History } from './history.js';
import { Publisher } from './publisher.js';
import { UploadCompiler } from './upload-compiler.js';

const TakesManifest = (): MethodDecorator =>
  TakesUpload(
    "The file's raw bytes, under any content type, or the CLI's bundle",
    'application/yaml',
    BUNDLE_MEDIA_TYPE,
  );

export const HonoursIfMatch = (): MethodDecorator =>
  ApiHeader({ name: 'If-Match', required: false, description: 'The revision expected to be live, such as "7"' });

@Controller('v1/domains/:org_id')
export class PublishingController {
  constructor(
    private readonly compiler: UploadCompiler,
    private readonly publisher: Publisher,
    private readonly history: History,
  ) {}

  @Put('manifest')
  @Access('publisher')
  @Writes('domain.publish')
  @TakesManifest()
  @HonoursIfMatch()
  @Operation('Publish a manifest: 201 for a new revision, 200 if unchanged, 202 if it needs approval', {
    200: api.publication,
    201: api.publication,
    202: api.publication,
  })
  async publish(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Query({ schema: api.publishQuery }) query: api.PublishQuery,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.Publication> {
    const { manifest, counts, warnings, blobs } = await this.compiler.compile(request, context.caller, orgId, query);
    const publication = await this.publisher.publish(context, manifest, {
      blobs,
      ifMatch: request.headers['if-match'],
      commit: commitIn(query),
      force: query.force,
      allowBreaking: query.allow_breaking,
      failOnBreaking: query.fail_on_breaking,
    });
    return answer(reply, { ...publication, counts, warnings });
  }

  @Post('diff')
  @Access('reviewer')
  @RateLimited()
  @TakesManifest()
  @Operation('Compare a manifest with the live revision, and store nothing', { 200: api.diff })
  async preview(
    @CurrentCaller() caller: Caller,
    @OrgId() orgId: string,
    @Query({ schema: api.compileQuery }) query: api.CompileQuery,
    @Req() request: FastifyRequest,
  ): Promise<api.Diff> {
    const { manifest, warnings } = await this.compiler.compile(request, caller, orgId, query);
    return { ...(await this.history.preview(caller, manifest)), warnings };
  }

  @Post('rollback')
  @Access('publisher')
  @Writes('domain.rollback')
  @HonoursIfMatch()
  @Operation('Publish an earlier revision again, as a new one', {
    200: api.publication,
    201: api.publication,
    202: api.publication,
  })
  async rollBack(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Body({ schema: api.rollbackRequest }) body: api.RollbackRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.Publication> {
    const options = { ifMatch: reply.request.headers['if-match'], allowBreaking: body.allow_breaking };
    return answer(reply, await this.publisher.rollBack(context, orgId, body.revision, options));
  }
}

function commitIn({ commit, committed_at, ancestor = [] }: api.PublishQuery): Commit | undefined {
  if (!commit && !committed_at) return undefined;
  return { id: commit, time: committed_at ? new Date(committed_at) : undefined, ancestors: ancestor };
}

export function answer<T extends api.Publication>(reply: FastifyReply, publication: T): T {
  reply
    .status(publication.approval ? 202 : publication.created ? 201 : 200)
    .header('etag', `"${publication.revision}"`);
  return publication;
}
