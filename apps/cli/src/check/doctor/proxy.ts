import { ProxyError } from '#outbound/http/proxy-error';
import type { Route } from '#outbound/http/route';
import { failed, ok, type CheckResult } from './report.js';
import { DOCUMENT, type Site } from './site.js';

/** Takes the place of connecting to each address, which says nothing about a host that is reached through a proxy. */
export async function checkThroughProxy(direct: Site, route: Route, variable: string): Promise<CheckResult<Site>> {
  const site = direct.with({ route });
  const outcome = await site.attempt(DOCUMENT);
  if (outcome instanceof Error && outcome.cause instanceof ProxyError)
    return failed(outcome.message, remedyFor(outcome.cause, site));
  const seen =
    site.url.protocol === 'https:'
      ? `The proxy in ${variable} opens a tunnel to port ${site.port}.`
      : `The proxy in ${variable} takes requests for port ${site.port}.`;
  return { ...ok(seen), value: site };
}

function remedyFor({ variable, status }: ProxyError, { name, port }: Site): string {
  const bypass = `To go without the proxy, add ${name} to NO_PROXY.`;
  if (status === undefined) return `Check ${variable}, and that the proxy can reach ${name}. ${bypass}`;
  if (status === 407 || status === 401) return `Put the proxy's user name and password into ${variable}. ${bypass}`;
  if (status < 500) return `Have the proxy allow port ${port} of ${name}. ${bypass}`;
  return `Check that the proxy can resolve ${name}, and reach its port ${port}. ${bypass}`;
}
