import type { RequestListener } from 'node:http';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import type { Listener } from './listener.js';
import { sendProblem } from './problem.filter.js';

const OPERATIONS_ROUTES = new Set(['/livez', '/readyz', '/metrics']);

/** Matches the route, not the path, because the router also accepts a path with escapes in it. */
export function isOperationsRoute(request: FastifyRequest): boolean {
  return OPERATIONS_ROUTES.has(request.routeOptions.url ?? '');
}

/** Answers health checks until the application is up, so that a long migration does not look like a hang. */
export const whileStarting: RequestListener = ({ url = '' }, response) => {
  const isAlive = url.split('?', 1)[0] === '/livez';
  response.writeHead(isAlive ? 200 : 503, { 'content-type': 'application/json', 'cache-control': 'no-store' });
  response.end(JSON.stringify({ status: isAlive ? 'ok' : 'starting' }));
};

/** Keeps the operations routes to the health port, and all others off it. Call it before routes are added. */
export function separateHealthPort(fastify: FastifyInstance, { port }: Listener): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    if (isOperationsRoute(request) === (request.socket.localPort === port)) done();
    else sendProblem(new FrontdeskError('not_found', 'This is not served on this port.'), reply);
  });
}

/** Passes only GET and HEAD to Fastify, which would otherwise answer a CORS preflight for any path. */
export function healthRequests(fastify: FastifyInstance): RequestListener {
  return (request, response) => {
    if (request.method === 'GET' || request.method === 'HEAD') fastify.routing(request, response);
    else response.writeHead(404).end();
  };
}
