import { isLoopback } from '#client';
import { mayFollow } from '../../shared/hosts/dns-answers.js';
import { type Answer, describeAnswer, textOf } from './answer.js';
import { metadataLinkOf } from './auth.js';
import { SET_PUBLIC_URL } from './links.js';
import type { Registry } from './registry.js';
import { failed, isExpected, listed, ok, skipped, type CheckResult, warning } from './report.js';
import { DOCUMENT, follow, METADATA, type FetchedDocument, wasNotFollowed } from './site.js';

const MAX_ISSUERS = 10;

type Read = (link: URL) => Promise<Answer>;

/** Follows the links that a client would, from a 401 to each issuer. */
export async function checkOauth(fetched: FetchedDocument, registry: Registry | undefined): Promise<CheckResult> {
  const named = await metadataLinkOf(fetched);
  if (named === undefined) return skipped('No challenge names an issuer, so callers use API tokens or certificates.');
  const link = URL.parse(named);
  if (!link) return failed(`The challenge names ${named}, which is not a URL.`, SET_PUBLIC_URL);

  const read: Read = (url) => follow(fetched, url, registry?.site);
  const route = `Route ${METADATA} and the paths below it at ${link.host} to Frontdesk.`;
  const answer = await read(link).catch((error: unknown) => unread(error, route));
  if ('seen' in answer) return answer;
  const { resource, authorization_servers: servers } = answer.json;
  const issuers = Array.isArray(servers) ? servers.flatMap((each) => textOf(each) ?? []).slice(0, MAX_ISSUERS) : [];
  if (answer.status !== 200 || issuers.length === 0) {
    return failed(
      `The resource metadata at ${link.href} answered ${describeAnswer(answer)}, and names no issuer.`,
      route,
    );
  }

  const { site, isViaRegistry } = fetched;
  // A port-forward or an inner name is not the address that clients sign in for.
  const isAlias = isViaRegistry || isLoopback(site.url.hostname) || fetched.answer.code === 'domain_not_found';
  if (!isAlias && URL.parse(textOf(resource) ?? '')?.href !== site.base + DOCUMENT) {
    return failed(
      `The resource metadata is for ${textOf(resource) ?? 'no resource'}, so clients of ${site.base} discard it.`,
      'Make the proxy keep the Host header with its port, and give FRONTDESK_PUBLIC_URL the scheme that this host has.',
    );
  }
  const faults = (await Promise.all(issuers.map((issuer) => faultOf(issuer, read)))).flatMap((fault) => fault ?? []);
  const worst = faults.find(({ status }) => status === 'failed') ?? faults[0];
  return worst ?? ok(`The resource metadata matches, and its issuers answer: ${listed(issuers)}.`);
}

async function faultOf(issuer: string, read: Read): Promise<CheckResult | undefined> {
  const change = "Correct issuers in the registry's configuration, or make the issuer reachable for clients.";
  const url = URL.parse(issuer);
  if (!url || !mayFollow(url)) return failed(`The issuer ${issuer} is not an https URL.`, change);
  const path = url.pathname.replace(/\/$/, '');
  let checkResult: CheckResult | undefined;
  for (const place of [`${path}/.well-known/openid-configuration`, `/.well-known/oauth-authorization-server${path}`]) {
    const answer = await read(new URL(url.origin + place)).catch((error: unknown) => unread(error, change));
    if ('seen' in answer)
      return checkResult ?? { ...answer, seen: `The issuer ${issuer} was not read. ${answer.seen}` };
    const ownName = answer.status === 200 ? textOf(answer.json.issuer) : undefined;
    if (ownName === issuer) return undefined;
    if (ownName === undefined) checkResult ??= failed(`${answer.url} answered ${describeAnswer(answer)}.`, change);
    else
      checkResult = failed(
        `The issuer ${issuer} calls itself ${ownName}.`,
        "Write it exactly so under issuers in the registry's configuration.",
      );
  }
  return checkResult;
}

function unread(error: unknown, change: string): CheckResult {
  if (!isExpected(error)) throw error;
  return (wasNotFollowed(error) ? warning : failed)(error.message, change);
}
