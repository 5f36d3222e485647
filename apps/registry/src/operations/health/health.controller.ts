import { Controller, Get, Res, ServiceUnavailableException } from '@nestjs/common';
import {
  type HealthCheckResult,
  HealthCheckService,
  type HealthIndicatorResult,
  HealthIndicatorService,
} from '@nestjs/terminus';
import type { FastifyReply } from 'fastify';
import { Access } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import { ReplicaState } from '../../state/replica/replica-state.js';

/** Neither check fails when the database does, or an outage would remove every replica that can still serve reads. */
@Controller()
export class HealthController {
  constructor(
    private readonly health: HealthCheckService,
    private readonly indicators: HealthIndicatorService,
    private readonly follower: ChangeFollower,
    private readonly state: ReplicaState,
  ) {}

  @Get('livez')
  @Access('open')
  @Operation('Whether the process answers', { 200: null })
  live(): Promise<HealthCheckResult> {
    return this.health.check([]);
  }

  @Get('readyz')
  @Access('open')
  @Operation('Whether a catalog is loaded, and how fresh it is', { 200: null, 503: null })
  async ready(@Res({ passthrough: true }) reply: FastifyReply): Promise<HealthCheckResult> {
    try {
      return await this.health.check([() => this.readiness()]);
    } catch (error) {
      // Terminus reports "not ready" by throwing, which the problem filter would treat as a crash.
      if (!(error instanceof ServiceUnavailableException)) throw error;
      reply.status(503);
      return error.getResponse() as HealthCheckResult;
    }
  }

  private readiness(): HealthIndicatorResult {
    if (this.state.isDraining) return this.indicators.check('replica').down('Stopping');
    const { loaded, connected, ageSeconds } = this.follower.health;
    const catalog = this.indicators.check('catalog');
    const details = { database: connected ? 'connected' : 'unreachable', age_seconds: ageSeconds };
    return loaded ? catalog.up(details) : catalog.down(details);
  }
}
