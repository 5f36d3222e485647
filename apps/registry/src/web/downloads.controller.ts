import { Controller, Get, Headers, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Access } from '../platform/http/access.js';
import { Operation } from '../platform/http/operation.js';
import { CLIENT_FILE, ClientBuild } from './client-build.js';

// Both files are revalidated, because a cache that kept only one past an upgrade would make the checksum fail.
const REVALIDATE = { 'cache-control': 'no-cache' };

@Controller('downloads')
export class DownloadsController {
  constructor(private readonly build: ClientBuild) {}

  @Get(CLIENT_FILE)
  @Access('open')
  @Operation('The client commands as one file that needs only Node', { 200: null, 304: null })
  async client(@Headers() headers: { 'if-none-match'?: string }, @Res() reply: FastifyReply): Promise<void> {
    const { bytes, sha256 } = await this.build.get();
    const etag = `"${sha256}"`;
    reply.headers({ ...REVALIDATE, etag, 'content-disposition': `attachment; filename="${CLIENT_FILE}"` });
    if (headers['if-none-match']?.includes(etag)) reply.status(304).send();
    else reply.type('text/javascript; charset=utf-8').send(bytes);
  }

  @Get(`${CLIENT_FILE}.sha256`)
  @Access('open')
  @Operation("That file's checksum, for `sha256sum -c`", { 200: null })
  async checksum(@Res() reply: FastifyReply): Promise<void> {
    const { sha256 } = await this.build.get();
    reply.headers(REVALIDATE).type('text/plain; charset=utf-8').send(`${sha256}  ${CLIENT_FILE}\n`);
  }
}
