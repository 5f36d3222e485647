import { Controller, Get, Inject, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Access } from '../platform/http/access.js';
import { chooseEncoding } from '../platform/http/encodings.js';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';
import { pageHeaders } from './page-policy.js';
import { PAGE_ROUTES } from './pages.js';
import { WebFiles } from './web-files.js';

/** Serves the web catalog's files. They hold no data: the page gets that from the public API. */
@Controller()
@ApiExcludeController()
export class WebController {
  constructor(
    private readonly files: WebFiles,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get(PAGE_ROUTES)
  @Access('open')
  async page(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const page = await this.files.page(request.originalUrl);
    reply.headers(pageHeaders(this.settings)).send(page);
  }

  @Get('assets/:name')
  @Access('open')
  async asset(@Param('name') name: string, @Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const encoding = chooseEncoding(request.headers['accept-encoding']);
    const { type, body } = await this.files.asset(name, encoding);
    if (encoding !== 'identity') reply.header('content-encoding', encoding);
    // A hash in the name changes with the content.
    if (name.includes('-')) reply.header('cache-control', 'public, max-age=31536000, immutable');
    reply.header('vary', 'Accept-Encoding').type(type).send(body);
  }
}
