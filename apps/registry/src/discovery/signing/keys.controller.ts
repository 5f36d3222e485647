import { Body, Controller, Delete, Get, Param, Post } from '@nestjs/common';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { Operation } from '../../platform/http/operation.js';
import { KeysService, type Rotation } from './keys.service.js';

@Controller('v1/keys')
export class KeysController {
  constructor(private readonly keys: KeysService) {}

  @Get()
  @Access('admin')
  @Operation('List the published signing keys, oldest first', { 200: api.keyList })
  list(): Promise<api.KeyList> {
    return this.keys.list();
  }

  @Post('rotate')
  @Access('admin')
  @Writes('key.rotate')
  @Operation('Publish a new signing key, which takes over later', { 201: api.keyList })
  rotate(
    @CurrentAuditContext() context: AuditContext,
    @Body({ schema: api.keyRotation.prefault({}) }) rotation: Rotation,
  ): Promise<api.KeyList> {
    return this.keys.rotate(context, rotation);
  }

  @Delete(':id')
  @Access('admin')
  @Writes('key.retire')
  @Operation('Withdraw a signing key at once', { 200: api.keyList })
  retire(
    @CurrentAuditContext() context: AuditContext,
    @Param('id', { schema: api.label }) id: string,
  ): Promise<api.KeyList> {
    return this.keys.retire(context, id);
  }
}
