import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import type { SpanExporter } from '@opentelemetry/sdk-trace-base';
import type { Dialler } from '#outbound';
import type { Logger } from '../logging/logger.js';
import type { TracingSettings } from '../settings/tracing-settings.js';
import { collectorAgent } from './collector-agent.js';

/** Sends spans to the collector, and warns once for each outage, of which the SDK says nothing. */
export function createExporter({ url, protocol }: TracingSettings, dialler: Dialler, log: Logger): SpanExporter {
  const config = { url, httpAgentOptions: async () => collectorAgent(dialler, new URL(url)) };
  const exporter = protocol === 'http/json' ? new JsonExporter(config) : new ProtobufExporter(config);
  let failing = false;
  return {
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        if (result.error && !failing) log.warn({ err: result.error }, 'Cannot send traces; they are dropped');
        failing = result.error !== undefined;
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
}
