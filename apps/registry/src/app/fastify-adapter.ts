import type { Server } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import {
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
  LogController,
} from 'fastify';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { deferBodies } from '../platform/http/bodies.js';
import { CORS_HEADERS, preflightHeaders } from '../platform/http/cors.js';
import { withoutFinalSlash } from '../platform/http/mcp-paths.js';
import { declareRequestFields } from '../platform/http/request-fields.js';
import type { Logger } from '../platform/logging/logger.js';
import { sendProblem } from './problem.filter.js';
import { logRequest, requestIdOf } from './request-log.js';

/** Fastify, on a server that we own, with what every route shares: ids, logging, CORS and body handling. */
export function createAdapter(server: Server, logger: Logger): FastifyAdapter {
  const adapter = new FastifyAdapter({
    serverFactory: () => server,
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'request_id' }),
    genReqId: requestIdOf,
    rewriteUrl: ({ url = '' }) => withoutFinalSlash(url),
    routerOptions: { maxParamLength: 300 },
    frameworkErrors: (_error: FastifyError, _request: FastifyRequest, reply: FastifyReply) =>
      sendProblem(new FrontdeskError('request_invalid', 'The path is malformed or too long.'), reply),
  });

  const fastify = adapter.getInstance<FastifyInstance>();
  declareRequestFields(fastify);
  deferBodies(fastify);
  fastify.addHook('onRequest', (request, reply, done) => {
    reply.headers({
      ...CORS_HEADERS,
      'x-request-id': request.id,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
    });
    if (request.method === 'OPTIONS') void reply.status(204).headers(preflightHeaders(request.url)).send();
    else done();
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    logRequest(request, reply);
    done();
  });
  return adapter;
}
