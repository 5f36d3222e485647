import { Controller, Get, Header, Inject, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { prometheusContentType } from 'prom-client';
import { ADMIN_SCOPE, ANONYMOUS, hasScope } from '#manifest';
import { Authenticator } from '../../auth/callers/authenticator.js';
import { Access } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { Metrics } from '../../platform/metrics/metrics.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';

@Controller()
export class MetricsController {
  constructor(
    private readonly metrics: Metrics,
    private readonly authenticator: Authenticator,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get('metrics')
  @Access('open')
  @Header('content-type', prometheusContentType)
  @Operation("This replica's metrics, for Prometheus", { 200: null })
  async scrape(@Req() request: FastifyRequest): Promise<string> {
    return this.metrics.scrape(this.settings.healthPort !== undefined || (await this.isAdmin(request)));
  }

  /** A refused credential counts as no credential, so that it does not stop a scrape. */
  private async isAdmin({ raw }: FastifyRequest): Promise<boolean> {
    return hasScope(await this.authenticator.authenticate(raw).catch(() => ANONYMOUS), ADMIN_SCOPE);
  }
}
