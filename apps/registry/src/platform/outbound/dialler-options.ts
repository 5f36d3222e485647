import { type DiallerOptions, isLoopbackHost } from '#outbound';
import type { OperatorSettings } from '../settings/settings.js';

export function diallerOptionsOf(given: OperatorSettings): DiallerOptions {
  const { bind, egressAllow, onlyOrigins, outboundProxy } = given;
  const { outbound } = given.config;
  return {
    // A registry that listens on loopback may dial loopback, since its callers can already reach those ports.
    allowLoopback: isLoopbackHost(bind),
    allow: egressAllow,
    onlyOrigins,
    caFile: outbound?.ca_file,
    credentials: outbound?.credentials,
    proxy: outboundProxy && { ...outboundProxy, caFile: outbound?.ca_file },
  };
}
