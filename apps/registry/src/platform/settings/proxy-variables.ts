import { z } from 'zod';
import { isHostEntry } from '#outbound/http/host-list';

const text = z.string().optional();

// The dialler's library checks these, since the command line reads them too.
export const proxyVariables = {
  HTTPS_PROXY: text.describe('The proxy for https and grpcs calls, as `http[s]://[user:password@]host:port`'),
  HTTP_PROXY: text.describe('The proxy for http and grpc calls'),
  NO_PROXY: text.describe('Comma-separated names, addresses and CIDRs that get no proxy, or `*`'),
  https_proxy: text.describe('Overrides `HTTPS_PROXY`'),
  http_proxy: text.describe('Overrides `HTTP_PROXY`'),
  no_proxy: text.describe('Overrides `NO_PROXY`'),
  FRONTDESK_PROXY_RESOLVES: text
    .refine(
      (list = '') => (list.match(/[^\s,;]+/g) ?? []).every(isHostEntry),
      'must be a list of host names, as in NO_PROXY',
    )
    .describe('The names that the proxy may resolve itself, written as in `NO_PROXY`'),
};
