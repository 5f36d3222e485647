import type { FormatName } from '../../settings/proxy-config.js';
import { alb, albPassthrough } from './alb.js';
import { envoy } from './envoy.js';
import type { Format } from './format.js';
import { nginx } from './nginx.js';
import { rfc9440 } from './rfc9440.js';
import { traefik } from './traefik.js';

export { FORMAT_NAMES, type FormatName } from '../../settings/proxy-config.js';

export const FORMATS: Record<FormatName, Format> = {
  envoy,
  nginx,
  traefik,
  alb,
  'alb-passthrough': albPassthrough,
  rfc9440,
};
