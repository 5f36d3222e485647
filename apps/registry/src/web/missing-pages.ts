import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';
import { pageHeaders } from './page-policy.js';
import { WebFiles } from './web-files.js';

/** Gives a person who mistypes an address the catalog's own "No such page", where a program gets a problem document. */
@Injectable()
export class MissingPages implements OnModuleInit {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly files: WebFiles,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onModuleInit(): void {
    this.host.httpAdapter.getInstance<FastifyInstance>().addHook('onRequest', (request, reply, done) => {
      if (!request.is404 || !isFromBrowser(request)) return done();
      reply.status(404).headers(pageHeaders(this.settings));
      this.files.page(request.originalUrl).then((page) => reply.send(page), done);
    });
  }
}

function isFromBrowser({ method, url, headers }: FastifyRequest): boolean {
  const isForPrograms = /^\/(?:v\d|domains\/|\.well-known\/)/.test(url);
  return method === 'GET' && !isForPrograms && (headers.accept ?? '').startsWith('text/html,application/xhtml+xml');
}
