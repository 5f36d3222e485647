import { Controller, Get, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { OverviewService } from './overview.service.js';

@Controller('v1/overview')
export class OverviewController {
  constructor(private readonly overview: OverviewService) {}

  @Get()
  @Access('viewer')
  @RateLimited()
  @Operation('Count and list what is down, blocked, drifting or deprecated', { 200: api.overview })
  read(@CurrentCaller() caller: Caller, @Query({ schema: api.overviewQuery }) query: api.OverviewQuery): api.Overview {
    return this.overview.read(caller, query);
  }
}
