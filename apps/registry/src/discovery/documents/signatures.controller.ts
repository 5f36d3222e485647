import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { KEYS_PATH, SIGNATURE_PATH } from '#formats';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { sendDocument } from '../../platform/http/prepared-document.js';
import { Signatures } from './signatures.js';

type Request = FastifyRequest<{ Params: { org_id?: string } }>;

const REPLIES = { 200: null, 304: null };

@Controller()
export class SignaturesController {
  constructor(private readonly signatures: Signatures) {}

  @Get(SIGNATURE_PATH)
  @Access('viewer')
  @Operation("Read the signature of the caller's document of the domain at `Host`", REPLIES)
  signatureAtHost(@CurrentCaller() caller: Caller, @Req() request: Request, @Res() reply: FastifyReply): Promise<void> {
    return this.send('signature', caller, request, reply);
  }

  @Get(`/domains/:org_id${SIGNATURE_PATH}`)
  @Access('viewer')
  @ApiParam({ name: 'org_id', type: String })
  @Operation("Read the signature of the caller's document of a domain", REPLIES)
  signatureByPath(@CurrentCaller() caller: Caller, @Req() request: Request, @Res() reply: FastifyReply): Promise<void> {
    return this.send('signature', caller, request, reply);
  }

  @Get(KEYS_PATH)
  @Access('viewer')
  @Operation("Read the public signing keys, at a domain's host or the registry's own", REPLIES)
  keysAtHost(@CurrentCaller() caller: Caller, @Req() request: Request, @Res() reply: FastifyReply): Promise<void> {
    return this.send('keys', caller, request, reply);
  }

  @Get(`/domains/:org_id${KEYS_PATH}`)
  @Access('viewer')
  @ApiParam({ name: 'org_id', type: String })
  @Operation("Read the public keys that sign a domain's document", REPLIES)
  keysByPath(@CurrentCaller() caller: Caller, @Req() request: Request, @Res() reply: FastifyReply): Promise<void> {
    return this.send('keys', caller, request, reply);
  }

  private async send(what: 'signature' | 'keys', caller: Caller, request: Request, reply: FastifyReply): Promise<void> {
    const document = await this.signatures[what](request.raw, caller, request.params.org_id);
    reply.hijack();
    sendDocument(request.raw, reply.raw, document);
  }
}
