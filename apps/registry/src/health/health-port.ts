import type { RequestListener } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { sendProblem } from '../errors/problem.filter.js';
import type { Listener } from '../http/listener.js';

const OPERATIONS_ROUTES = new Set(['/livez', '/readyz', '/metrics']);

/** Keeps the operations routes to the health port, and all others off it. Call it before routes are added. */
export function separateHealthPort(fastify: FastifyInstance, { port }: Listener): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    // By route and not by path, because the router also accepts a path with escapes in it.
    const belongsThere = OPERATIONS_ROUTES.has(request.routeOptions.url ?? '');
    if (belongsThere === (request.socket.localPort === port)) done();
    else sendProblem(new FrontdeskError('not_found', 'This is not served on this port.'), reply);
  });
}

/** Only reads get as far as Fastify, which would answer a CORS preflight for any path. */
export function healthRequests(fastify: FastifyInstance): RequestListener {
  return (request, response) => {
    if (request.method === 'GET' || request.method === 'HEAD') fastify.routing(request, response);
    else response.writeHead(404).end();
  };
}
