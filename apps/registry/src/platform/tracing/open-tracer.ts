import type { Dialler } from '#outbound';
import type { Logger } from '../logging/logger.js';
import type { Settings } from '../settings/settings.js';
import { tracingFault } from '../settings/tracing-settings.js';
import type { RequestTracer } from './request-tracer.js';

/** A `RequestTracer`, or null while traces are off. */
export const TRACER = Symbol('tracer');

export async function openTracer({ tracing }: Settings, dialler: Dialler, log: Logger): Promise<RequestTracer | null> {
  if (!tracing) return null;
  const fault = tracingFault(tracing);
  if (fault) {
    log.warn(`Traces are off: ${fault}`);
    return null;
  }
  // Imported late, so that a registry without traces never loads the SDK.
  const module = await import('./request-tracer.js');
  return new module.RequestTracer(tracing, dialler, log);
}
