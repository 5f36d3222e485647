import { isLoopback } from '#client';
import { FORMATS, TEAM_HOST_PATHS } from '#formats';
import { type Answer, describeAnswer, isOutage, isStaticSite, textOf } from './answer.js';
import { RENEW_CLIENT } from './auth.js';
import { failed, listed, ok, skipped, type CheckResult, warning } from './report.js';
import { DOCUMENT, type FetchedDocument, type Site } from './site.js';
import type { FirstRequest } from './tls.js';

export const CHECK_BACKEND =
  "Check that Frontdesk's pods are ready, and that the route names their Service, port and protocol.";
const KEEP_HOST =
  'Make the proxy keep the Host header (nginx: proxy_set_header Host $host), or send X-Forwarded-Host and list the proxy in proxies.addresses.';
const OTHER_PATHS = FORMATS.map(({ path }) => path).filter(
  (path) => path !== DOCUMENT && TEAM_HOST_PATHS.includes(path),
);

export interface Expectation {
  orgId?: string;
  /** Whether the registry serves a domain at this host. Undefined if it was not asked, or could not say. */
  isServed?: boolean;
  /** Set if the registry itself is checked. */
  publicUrl?: URL;
}

export function checkRouting(
  { site, outcome: answer }: FirstRequest,
  expected: Expectation,
): CheckResult<FetchedDocument> {
  if (answer instanceof Error) return failed(answer.message, CHECK_BACKEND);
  const value = { site, answer };
  const orgId = answer.status === 200 ? textOf(answer.json.org_id) : undefined;
  if (orgId !== undefined) {
    if (expected.orgId !== undefined && orgId !== expected.orgId) {
      const change = `Check that no proxy sets another team's Host or rewrites the path, and who has ${site.name} in "frontdesk domain list".`;
      return failed(`The document is that of ${orgId}, and not of ${expected.orgId}.`, change);
    }
    return {
      ...ok(`${DOCUMENT} is the document of ${orgId}${isStaticSite(answer) ? ', from a static site' : ''}.`),
      value,
    };
  }
  if (answer.status === 200 && Array.isArray(answer.json.domains)) {
    const ownName = URL.parse(textOf(answer.json.registry) ?? '')?.hostname;
    const isOwnHost = expected.publicUrl || ownName === site.url.hostname || isLoopback(site.url.hostname);
    if (isOwnHost && expected.orgId === undefined) return { ...ok(`${DOCUMENT} lists the registry's domains.`), value };
    return failed(
      "It answers with the registry's list of domains, so Frontdesk saw its own name as the Host.",
      KEEP_HOST,
    );
  }
  if (answer.code === 'domain_not_found') return noDomain(value, expected);
  if (answer.code && [401, 403].includes(answer.status)) return { ...ok(`${DOCUMENT} reaches Frontdesk.`), value };
  return failed(
    `${DOCUMENT} answered ${describeAnswer(answer)}${answer.code ? '' : ', which is not from Frontdesk'}.`,
    remedyFor(answer, site, expected.publicUrl !== undefined),
  );
}

function noDomain(fetched: FetchedDocument, { isServed, publicUrl }: Expectation): CheckResult<FetchedDocument> {
  const { name, url } = fetched.site;
  if (publicUrl && publicUrl.hostname !== url.hostname) {
    const seen = `The API answers here, but the list of domains is served only at ${publicUrl.host}.`;
    return {
      ...warning(seen, `If agents use this address, set FRONTDESK_PUBLIC_URL to ${fetched.site.base}.`),
      value: fetched,
    };
  }
  if (isServed || publicUrl) return failed(`It reaches Frontdesk, but with another Host than ${name}.`, KEEP_HOST);
  const seen = `It reaches Frontdesk, which has no domain at ${name}.`;
  // The domain check has failed already, and said what to change.
  if (isServed === false) return skipped(seen);
  return failed(
    seen,
    `Grant the host ("frontdesk domain grant ORG_ID ${name}") and publish. If that is done, make the proxy keep the Host header.`,
  );
}

/** What to change when a reply is not the expected one. */
export function remedyFor({ status, code, headers, url }: Answer, site: Site, isRegistry: boolean): string {
  if (status === 429) return 'Wait for the rate limit to pass. Behind a proxy, set proxies.addresses.';
  if (code === 'not_found') return 'Make the proxy pass the path on unchanged.';
  if (code === 'invalid_certificate') return RENEW_CLIENT;
  if (code) return "Read the registry's log, and check that it can reach Postgres.";
  if (isOutage({ status })) return CHECK_BACKEND;
  const next = headers.has('location') && URL.parse(headers.get('location')!, url);
  if (next && next.pathname === new URL(url).pathname) {
    return `Serve the path here, since clients follow no redirect with a token. Or check ${next.origin} instead.`;
  }
  if (next || status === 401 || status === 403) {
    return `Exempt ${isRegistry ? 'this host' : DOCUMENT} from the login in front of it, and route it to Frontdesk, which checks tokens itself.`;
  }
  return isRegistry
    ? `Route all of ${site.name} to Frontdesk, or correct --url or FRONTDESK_URL.`
    : `Route that exact path to Frontdesk. In the chart, list ${site.name} under domains or extraTeamHosts.`;
}

/** A team may keep these paths for itself, so this is never more than a note. */
export async function checkFormats({ site, answer }: FetchedDocument): Promise<CheckResult> {
  if (isStaticSite(answer)) return skipped('A static site has no routes.');
  const areRouted = await Promise.all(OTHER_PATHS.map((path) => site.get(path).then(isFormat, () => false)));
  const others = OTHER_PATHS.filter((_, index) => !areRouted[index]);
  if (others.length === 0) return ok(`All ${OTHER_PATHS.length} other formats are routed.`);
  return ok(
    `${others.length} of ${OTHER_PATHS.length} other formats are served only at the registry's own host: ${listed(others)}.`,
    'Optional: to serve them here too, add them to teamPaths.include in the chart.',
  );
}

function isFormat({ code, headers }: Answer): boolean {
  return code !== undefined || /\bsandbox; default-src 'none'/.test(headers.get('content-security-policy') ?? '');
}
