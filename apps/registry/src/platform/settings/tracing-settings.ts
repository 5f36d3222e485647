import { z } from 'zod';
import { isUrl } from '#manifest';

// Platforms set these for every program, so a value that is of no use here turns traces off and stops no start.
export const tracingVariables = {
  OTEL_EXPORTER_OTLP_ENDPOINT: z.string().optional().describe('The collector of traces; `/v1/traces` is added'),
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: z.string().optional().describe('The whole URL for traces, instead'),
  OTEL_EXPORTER_OTLP_PROTOCOL: z
    .string()
    .default('http/protobuf')
    .describe('`http/protobuf` or `http/json`; any other turns traces off'),
  OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: z.string().optional().describe('Overrides that protocol'),
  OTEL_TRACES_EXPORTER: z.string().default('otlp').describe('`none` turns traces off'),
  OTEL_SDK_DISABLED: z.string().default('false').describe('`true` turns traces off'),
};

export interface TracingSettings {
  url: string;
  protocol: string;
}

export function tracingSettingsOf(values: z.infer<z.ZodObject<typeof tracingVariables>>): TracingSettings | undefined {
  const base = values.OTEL_EXPORTER_OTLP_ENDPOINT?.replace(/\/+$/, '');
  const url = values.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT ?? (base && `${base}/v1/traces`);
  const isWanted = values.OTEL_SDK_DISABLED.toLowerCase() !== 'true' && /\botlp\b/i.test(values.OTEL_TRACES_EXPORTER);
  if (!url || !isWanted) return undefined;
  return { url, protocol: values.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL ?? values.OTEL_EXPORTER_OTLP_PROTOCOL };
}

/** Why no traces can be sent this way. */
export function tracingFault({ url, protocol }: TracingSettings): string | undefined {
  if (!/^https?:\/\//i.test(url) || !isUrl(url)) return 'OTEL_EXPORTER_OTLP_ENDPOINT must be an http or https URL';
  if (!/^http\/(?:protobuf|json)$/.test(protocol))
    return 'OTEL_EXPORTER_OTLP_PROTOCOL must be http/protobuf or http/json';
  return undefined;
}
