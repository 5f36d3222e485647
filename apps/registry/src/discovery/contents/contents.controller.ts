import { Controller, Get, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { Contents } from './contents.js';

@Controller('v1')
export class ContentsController {
  constructor(private readonly contents: Contents) {}

  @Get('contents')
  @Access('viewer')
  @RateLimited()
  @Operation("List an entry's pages, operations, components or files", { 200: api.contentList })
  list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: api.contentsQuery }) query: api.ContentsQuery,
  ): api.ContentList {
    return this.contents.list(caller, query);
  }

  @Get('content')
  @Access('viewer')
  @RateLimited()
  @Operation('Read a page, a section, an operation, a component, a package or a text', { 200: api.contentDetail })
  read(
    @CurrentCaller() caller: Caller,
    @Query({ schema: api.contentQuery }) query: api.ContentQuery,
  ): Promise<api.ContentDetail> {
    return this.contents.read(caller, query);
  }
}
