import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Caller } from '#manifest';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { Operation } from '../http/operation.js';
import { Access, CurrentCaller } from '../identity/access.js';
import { DOMAIN_ROUTES, HOST_ROUTES, parseDocumentPath } from './document-path.js';
import { Documents } from './documents.js';
import { sendDocument } from './prepared-document.js';

@Controller()
export class DiscoveryController {
  constructor(private readonly documents: Documents) {}

  @Get(HOST_ROUTES)
  @Access('viewer')
  @Operation("Read the document of the domain at `Host`; the registry's own host lists all", { 200: null, 304: null })
  atHost(@CurrentCaller() caller: Caller, @Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.send(caller, request, reply);
  }

  @Get(DOMAIN_ROUTES)
  @Access('viewer')
  @ApiParam({ name: 'org_id', type: String })
  @Operation("Read a domain's document, before it has DNS", { 200: null, 304: null })
  byPath(@CurrentCaller() caller: Caller, @Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.send(caller, request, reply);
  }

  private async send(caller: Caller, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const path = parseDocumentPath(request.url);
    if (!path) throw new FrontdeskError('not_found', "A document's path must be written without escapes.");
    const document = await this.documents.get(request.raw, caller, path);
    // Written as the shortcut writes it, so that the first read and all later ones are alike.
    reply.hijack();
    sendDocument(request.raw, reply.raw, document);
  }
}
