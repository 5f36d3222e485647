import { Controller, Get } from '@nestjs/common';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { RateLimited } from '../../platform/rate-limits/rate-limiter.js';
import { DocumentLister } from './document-list.js';

@Controller('v1')
export class DocumentListController {
  constructor(private readonly lister: DocumentLister) {}

  @Get('domains/:org_id/documents')
  @Access('viewer')
  @RateLimited()
  @Operation('List the discovery documents that a domain has for the caller', { 200: api.documentList })
  list(@CurrentCaller() caller: Caller, @OrgId() orgId: string): Promise<api.DocumentList> {
    return this.lister.list(caller, orgId);
  }
}
