import type { IncomingMessage, RequestListener } from 'node:http';
import type { FastifyInstance } from 'fastify';

const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);
/** As in nginx: the client left before it was answered. */
const ABANDONED = 499;

/** How a request ended. Each field has few possible values, whatever was sent. */
export interface Outcome {
  method: string;
  /** The pattern, if one matched. */
  route?: string;
  status: number;
}

export interface Observation {
  /** Added to each line that is logged for the request. */
  logFields?: Record<string, string>;
  end(outcome: Outcome): void;
}

export interface RequestObserver {
  begin(request: IncomingMessage): Observation;
}

/**
 * Fastify's router, with observers around it. Its own hooks miss malformed paths and streams that the client ends.
 * Call it before routes are added.
 */
export function observeRequests(fastify: FastifyInstance, observers: RequestObserver[]): RequestListener {
  const underWay = new WeakMap<IncomingMessage, { observations: Observation[]; route?: string }>();
  fastify.addHook('onRequest', (request, _reply, done) => {
    const known = underWay.get(request.raw);
    if (!known) return done();
    known.route = request.routeOptions.url;
    for (const { logFields } of known.observations) if (logFields) request.log = request.log.child(logFields);
    done();
  });

  return (request, response) => {
    const observations = observers.map((observer) => observer.begin(request));
    underWay.set(request, { observations });
    response.once('close', () => {
      const outcome = {
        method: request.method && METHODS.has(request.method) ? request.method : '_OTHER',
        route: underWay.get(request)?.route,
        status: response.headersSent ? response.statusCode : ABANDONED,
      };
      for (const observation of observations) observation.end(outcome);
    });
    fastify.routing(request, response);
  };
}
