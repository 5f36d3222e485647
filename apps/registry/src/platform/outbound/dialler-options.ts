import { type DiallerOptions, isLoopbackHost } from '#outbound';
import type { Choices } from '../settings/settings.js';

export function diallerOptionsOf(choices: Choices): DiallerOptions {
  const { bind, egressAllow, onlyOrigins, outboundProxy } = choices;
  const { outbound } = choices.config;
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
