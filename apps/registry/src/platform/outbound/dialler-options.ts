import { type DiallerOptions, isLoopbackHost } from '#outbound';
import type { Choices } from '../settings/settings.js';

export function diallerOptionsOf({ bind, egressAllow, onlyOrigins, config: { outbound } }: Choices): DiallerOptions {
  return {
    // Whoever can reach such a registry can already reach the machine's other ports.
    allowLoopback: isLoopbackHost(bind),
    allow: egressAllow,
    onlyOrigins,
    caFile: outbound?.ca_file,
    credentials: outbound?.credentials,
  };
}
