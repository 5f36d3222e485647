import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { INBOX_PATH } from '#formats';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../platform/http/access.js';
import { Operation } from '../platform/http/operation.js';
import { sendDocument } from '../platform/http/prepared-document.js';
import { Inboxes } from './inboxes.js';

@Controller()
export class InboxController {
  constructor(private readonly inboxes: Inboxes) {}

  @Get(INBOX_PATH)
  @Access('viewer')
  @Operation('Read the proposals of the domain at `Host`', { 200: null, 304: null })
  atHost(@CurrentCaller() caller: Caller, @Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.send(caller, request, reply);
  }

  @Get(`/domains/:org_id${INBOX_PATH}`)
  @Access('viewer')
  @Operation("Read a domain's proposals, before it has DNS", { 200: null, 304: null })
  byPath(
    @CurrentCaller() caller: Caller,
    @Param('org_id') orgId: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.send(caller, request, reply, orgId);
  }

  private async send(caller: Caller, request: FastifyRequest, reply: FastifyReply, orgId?: string): Promise<void> {
    const document = await this.inboxes.get(request.raw, caller, orgId);
    reply.hijack();
    sendDocument(request.raw, reply.raw, document);
  }
}
