import { readFileSync } from 'node:fs';
import type { Agent } from 'node:http';
import { getStringFromEnv } from '@opentelemetry/core';
import type { Dialler } from '#outbound';

/** Connections to the collector with the dialler's proxy and trust roots, or with the SDK's own TLS files. */
export function collectorAgent(dialler: Dialler, url: URL): Agent {
  const [ca, cert, key] = ['CERTIFICATE', 'CLIENT_CERTIFICATE', 'CLIENT_KEY'].map(readSdkFile);
  return dialler.admin.agentFor(url, { ca, cert, key });
}

/** The SDK reads these only for an agent of its own. Like the SDK, this ignores a file that cannot be read. */
function readSdkFile(name: string): Buffer | undefined {
  const path = getStringFromEnv(`OTEL_EXPORTER_OTLP_TRACES_${name}`) ?? getStringFromEnv(`OTEL_EXPORTER_OTLP_${name}`);
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch {
    return undefined;
  }
}
