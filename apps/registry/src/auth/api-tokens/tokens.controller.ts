import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { Operation } from '../../platform/http/operation.js';
import { TokensService } from './tokens.service.js';

@Controller('v1/tokens')
export class TokensController {
  constructor(private readonly tokens: TokensService) {}

  @Get()
  @Access('admin')
  @Operation('List API tokens, oldest first', { 200: api.tokenList })
  list(@Query({ schema: api.pageQuery }) page: api.PageQuery): Promise<api.TokenList> {
    return this.tokens.list(page);
  }

  @Post()
  @Access('admin')
  @Writes('token.create')
  @Operation('Issue an API token', { 201: api.issuedToken })
  issue(
    @CurrentAuditContext() context: AuditContext,
    @Body({ schema: api.newToken }) token: api.NewToken,
  ): Promise<api.IssuedToken> {
    return this.tokens.issue(context, token);
  }

  @Delete(':id')
  @Access('admin')
  @Writes('token.revoke')
  @Operation('Revoke an API token', { 204: null })
  revoke(@CurrentAuditContext() context: AuditContext, @Param('id', { schema: api.label }) id: string): Promise<void> {
    return this.tokens.revoke(context, id);
  }
}
