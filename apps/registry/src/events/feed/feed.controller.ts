import { Controller, Get, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { ChangeStreams } from './change-streams.js';
import { Feed } from './feed.js';

@Controller('v1/changes')
export class FeedController {
  constructor(
    private readonly feed: Feed,
    private readonly streams: ChangeStreams,
  ) {}

  @Get()
  @Access('viewer')
  @RateLimited()
  @Operation('List the changes that the caller can see, or stream them with `Accept: text/event-stream`', {
    200: api.changePage,
  })
  async read(
    @CurrentCaller() caller: Caller,
    @Query({ schema: api.changesQuery }) query: api.ChangesQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { method, headers } = reply.request;
    if (method === 'GET' && /\btext\/event-stream\b/i.test(headers.accept ?? '')) {
      // A browser reconnects to the same URL, so its `Last-Event-ID` header is newer than `since`.
      const since = String(headers['last-event-id'] || query.since);
      await this.streams.serve(caller, { ...query, since }, reply);
    } else {
      await reply.send(await this.feed.page(caller, query));
    }
  }
}
