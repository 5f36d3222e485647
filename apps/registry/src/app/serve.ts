import type { INestApplication } from '@nestjs/common';
import type { FastifyInstance } from 'fastify';
import { CacheFastPath } from '../discovery/documents/cache-fast-path.js';
import { RequestMetrics } from '../operations/metrics/request-metrics.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { observeRequests } from '../platform/http/observe-requests.js';
import { TRACER } from '../platform/tracing/open-tracer.js';
import type { RequestTracer } from '../platform/tracing/request-tracer.js';
import { ReplicaState } from '../state/replica/replica-state.js';
import { healthRequests, isOperationsRoute, separateHealthPort } from './health-port.js';
import type { Listeners } from './open-listeners.js';
import { sendProblem } from './problem.filter.js';

/** Starts the application, and hands it the requests of the open ports. */
export async function serve(app: INestApplication, { main, health }: Listeners): Promise<void> {
  const fastify = app.getHttpAdapter().getInstance() as FastifyInstance;
  const [state, fastPath] = [app.get(ReplicaState), app.get(CacheFastPath)];
  const [metrics, tracer] = [app.get(RequestMetrics), app.get<RequestTracer | null>(TRACER)];
  const route = observeRequests(fastify, tracer ? [metrics, tracer] : [metrics]);
  if (health) separateHealthPort(fastify, health);
  refuseWithoutCatalog(fastify, state);
  await app.init();
  await fastify.ready();

  health?.serve(healthRequests(fastify));
  main.serve((request, response) => {
    if (!state.isHealthy) state.mark(response);
    if (state.hasCatalog && !tracer?.isAwaited(request) && fastPath.answer(request, response)) metrics.cacheHits++;
    else route(request, response);
  });
}

/** Answers 503 until a catalog is loaded. An empty catalog would answer 404, as if every domain were gone. */
function refuseWithoutCatalog(fastify: FastifyInstance, state: ReplicaState): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    if (state.hasCatalog || isOperationsRoute(request)) return done();
    const message = 'This replica cannot reach the database, and has no recent snapshot. Try again shortly.';
    sendProblem(new FrontdeskError('database_unavailable', message, { retryAfterSeconds: 5 }), reply);
  });
}
