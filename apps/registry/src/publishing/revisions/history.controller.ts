import { Controller, Get, Param, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { History } from './history.js';

@Controller('v1/domains/:org_id')
export class HistoryController {
  constructor(private readonly history: History) {}

  @Get('revisions')
  @Access('publisher')
  @Operation("List a domain's revisions, newest first", { 200: api.revisionList })
  list(
    @OrgId() orgId: string,
    @Query({ schema: api.revisionPageQuery }) page: api.RevisionPageQuery,
  ): Promise<api.RevisionList> {
    return this.history.list(orgId, page);
  }

  @Get('revisions/:revision')
  @Access('publisher')
  @Operation('Get one revision with its compiled model', { 200: api.revisionDetail })
  get(
    @OrgId() orgId: string,
    @Param('revision', { schema: api.revisionNumber }) revision: number,
  ): Promise<api.RevisionDetail> {
    return this.history.get(orgId, revision);
  }

  @Get('diff')
  @Access('publisher')
  @Operation('Compare two revisions', { 200: api.diff })
  compare(@OrgId() orgId: string, @Query({ schema: api.diffQuery }) query: api.DiffQuery): Promise<api.Diff> {
    return this.history.compare(orgId, query);
  }
}
