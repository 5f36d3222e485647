import { Controller, Get, Inject, Query, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { METADATA_PATH, ResourceMetadata } from './resource-metadata.js';

@Controller()
export class OAuthController {
  constructor(
    private readonly metadata: ResourceMetadata,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get([METADATA_PATH, `${METADATA_PATH}/*`])
  @Access('open')
  @Operation('Say where tokens for a resource come from (RFC 9728)', { 200: api.protectedResource })
  describe(
    @Req() request: FastifyRequest,
    @Query({ schema: api.protectedResourceQuery }) { host }: api.ProtectedResourceQuery,
  ): api.ProtectedResource {
    return this.metadata.documentFor(request.raw, host);
  }

  @Get('v1/login')
  @Access('open')
  @Operation('List the issuers and clients that `frontdesk login` and the web catalog can use', {
    200: api.loginOptionList,
  })
  listLogins(): api.LoginOptionList {
    const logins = this.settings.config.issuers.flatMap(({ issuer, login }) =>
      login ? { ...login, issuer: login.issuer ?? issuer } : [],
    );
    return { logins };
  }
}
