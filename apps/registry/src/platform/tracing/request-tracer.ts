import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { OnApplicationShutdown } from '@nestjs/common';
import { defaultTextMapGetter, ROOT_CONTEXT, SpanKind, SpanStatusCode, type Tracer } from '@opentelemetry/api';
import { parseTraceParent, W3CTraceContextPropagator } from '@opentelemetry/core';
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
import type { Dialler } from '#outbound';
import type { Observation, RequestObserver } from '../http/observe-requests.js';
import type { Logger } from '../logging/logger.js';
import { VERSION } from '../runtime/package-files.js';
import type { TracingSettings } from '../settings/tracing-settings.js';
import { createExporter } from './span-exporter.js';

/** A collector that is away must not use up the grace period. */
const FLUSH_MS = 3000;
const SAMPLED = 1;

/** One span for each request. It names the route and not the path, query or headers, which can hold a secret. */
export class RequestTracer implements RequestObserver, OnApplicationShutdown {
  private readonly propagator = new W3CTraceContextPropagator();
  private readonly provider: BasicTracerProvider;
  private readonly tracer: Tracer;

  constructor(choice: TracingSettings, dialler: Dialler, log: Logger) {
    this.provider = new BasicTracerProvider({
      resource: defaultResource()
        .merge(resourceFromAttributes({ 'service.name': 'frontdesk', 'service.version': VERSION }))
        .merge(detectResources({ detectors: [envDetector] })),
      spanProcessors: [new BatchSpanProcessor(createExporter(choice, dialler, log))],
    });
    this.tracer = this.provider.getTracer('frontdesk', VERSION);
  }

  /** Whether the caller is recording a trace, in which a missing span would be a gap. */
  isAwaited({ headers: { traceparent } }: IncomingMessage): boolean {
    return typeof traceparent === 'string' && ((parseTraceParent(traceparent)?.traceFlags ?? 0) & SAMPLED) !== 0;
  }

  begin(request: IncomingMessage): Observation {
    const parent = this.propagator.extract(ROOT_CONTEXT, request.headers, defaultTextMapGetter);
    const span = this.tracer.startSpan('HTTP', { kind: SpanKind.SERVER }, parent);
    const { traceId, spanId } = span.spanContext();
    return {
      logFields: { trace_id: traceId, span_id: spanId },
      end: ({ method, route, status }) => {
        span.updateName(route ? `${method} ${route}` : method);
        span.setAttributes({ 'http.request.method': method, 'http.route': route, 'http.response.status_code': status });
        if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
        span.end();
      },
    };
  }

  async onApplicationShutdown(): Promise<void> {
    // The exporter has logged any failure.
    await Promise.race([this.provider.shutdown().catch(() => {}), sleep(FLUSH_MS, undefined, { ref: false })]);
  }
}
