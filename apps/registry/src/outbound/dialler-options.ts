import type { DiallerOptions } from '#outbound';
import type { Settings } from '../settings/settings.js';

export function diallerOptionsOf(_settings: Settings): DiallerOptions {
  return { allowLoopback: true };
}
