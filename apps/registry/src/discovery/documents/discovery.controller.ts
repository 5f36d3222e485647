import { Controller, Get, Inject, Req, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Caller } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { sendDocument, sendRedirect } from '../../platform/http/prepared-document.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import {
  DOMAIN_FOLDER_ROUTES,
  DOMAIN_ROUTES,
  type DocumentPath,
  HOST_FOLDER_ROUTES,
  HOST_ROUTES,
  parseDocumentPath,
  pathOf,
} from './document-path.js';
import { Documents } from './documents.js';
import { Signatures, wantsSignature } from './signatures.js';

const ITEM = { name: 'path', type: String, description: 'What follows the folder. It may hold slashes.' };

@Controller()
export class DiscoveryController {
  constructor(
    private readonly documents: Documents,
    private readonly signatures: Signatures,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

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

  @Get(HOST_FOLDER_ROUTES)
  @Access('viewer')
  @ApiParam(ITEM)
  @Operation('Read a file or document in a folder of the domain at `Host`', { 200: null, 304: null })
  inFolderAtHost(
    @CurrentCaller() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.send(caller, request, reply);
  }

  @Get(DOMAIN_FOLDER_ROUTES)
  @Access('viewer')
  @ApiParam({ name: 'org_id', type: String })
  @ApiParam(ITEM)
  @Operation("Read a file or document in a domain's folder", { 200: null, 304: null })
  inFolderByPath(
    @CurrentCaller() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.send(caller, request, reply);
  }

  private async send(caller: Caller, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const path = parseDocumentPath(request.url);
    if (!path) throw new FrontdeskError('not_found', "A document's path must be written without escapes.");
    const document = await (wantsSignature(request.raw, path)
      ? this.signatures.signedDocument(request.raw, caller, path)
      : this.documents.get(request.raw, caller, path));
    // The reply is written as `CacheFastPath` writes it, so that the first read and all later ones are alike.
    reply.hijack();
    if (path.hasMoved) sendRedirect(reply.raw, this.locationOf(path), document);
    else sendDocument(request.raw, reply.raw, document);
  }

  /** The location has no host, so that a client stays on the host that it asked and keeps sending its credential. */
  private locationOf({ format, orgId, variant }: DocumentPath): string {
    const base = new URL(this.settings.publicUrl).pathname.replace(/\/$/, '');
    return (orgId === undefined ? '' : `${base}/domains/${orgId}`) + pathOf(format) + (variant && `?${variant}`);
  }
}
