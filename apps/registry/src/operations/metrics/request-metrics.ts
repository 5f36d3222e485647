import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Counter, Histogram } from 'prom-client';
import type { Observation, Outcome, RequestObserver } from '../../platform/http/observe-requests.js';
import { Metrics } from '../../platform/metrics/metrics.js';

const BUCKET_SECONDS = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

@Injectable()
export class RequestMetrics implements RequestObserver {
  /** A plain number, since even a counter without labels costs a cached read several calls and an object. */
  cacheHits = 0;
  private readonly requests: Counter;
  private readonly durations: Histogram;

  constructor({ registry }: Metrics) {
    this.requests = new Counter({
      name: 'frontdesk_http_requests_total',
      help: 'Requests that have ended, apart from document cache hits',
      labelNames: ['route', 'method', 'status'],
      registers: [registry],
    });
    this.durations = new Histogram({
      name: 'frontdesk_http_request_duration_seconds',
      help: 'How long requests took, apart from document cache hits and event streams',
      labelNames: ['route', 'method'],
      buckets: BUCKET_SECONDS,
      registers: [registry],
    });
    const hits: Counter = new Counter({
      name: 'frontdesk_document_cache_hits_total',
      help: 'Document reads that were answered from the cache',
      registers: [registry],
      collect: () => {
        hits.inc(this.cacheHits);
        this.cacheHits = 0;
      },
    });
  }

  begin(request: IncomingMessage): Observation {
    const startedAt = performance.now();
    return {
      end: (outcome) => {
        const { method, route = 'unmatched', status } = outcome;
        this.requests.inc({ route, method, status });
        if (!isStream(request, outcome))
          this.durations.observe({ route, method }, (performance.now() - startedAt) / 1000);
      },
    };
  }
}

/** Streams are not timed, because they last as long as their client likes. */
function isStream({ headers }: IncomingMessage, { method, route }: Outcome): boolean {
  if (method !== 'GET') return false;
  return route === '/sse' || route === '/mcp' || headers.accept?.includes('text/event-stream') === true;
}
