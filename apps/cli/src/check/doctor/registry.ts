import { isLoopback, quote, readReply } from '#client';
import type { DomainSummary, Whoami } from '#client/schemas';
import { decodeText, hasScope, READ_SCOPE } from '#manifest';
import { registryToken } from '../../shared/connection/connection.js';
import { UsageError } from '../../shared/failure.js';
import type { Context } from '../../shared/terminal/context.js';
import { count } from '../../shared/terminal/layout.js';
import { describeAnswer, isOutage, textOf } from './answer.js';
import { NEW_TOKEN, PASS_AUTHORIZATION } from './auth.js';
import { failed, isExpected, listed, ok, skipped, type CheckResult, warning } from './report.js';
import { CHECK_BACKEND, remedyFor } from './routing.js';
import { DOCUMENT, METADATA, type Site } from './site.js';

const PAGE_SIZE = 1000;

export interface Registry {
  site: Site;
  /** Its FRONTDESK_PUBLIC_URL. */
  publicUrl: URL;
  /** Set once the registry has accepted it. */
  token?: string;
}

/** What the registry serves at a host. */
export interface Served {
  isServed: boolean;
  /** Absent too if the caller may not see the domain. */
  orgId?: string;
  /** Where the registry itself serves the document. */
  site?: Site;
}

/** The resource metadata needs no token, and names the public URL at any Host. */
export async function checkRegistry(site: Site, isForHost: boolean): Promise<CheckResult<Registry>> {
  const answer = await site.attempt(METADATA);
  const publicUrl =
    !(answer instanceof Error) &&
    answer.json.resource_name === 'Frontdesk' &&
    URL.parse(textOf(answer.json.resource) ?? '');
  if (publicUrl) return { ...ok(`${site.base} is a Frontdesk registry.`), value: { site, publicUrl } };
  const seen = answer instanceof Error ? answer.message : `${answer.url} answered ${describeAnswer(answer)}.`;
  const remedy = answer instanceof Error ? CHECK_BACKEND : remedyFor(answer, site, true);
  const change = isForHost ? '"frontdesk doctor" with no host says why. To check only the host, add --direct.' : remedy;
  return { ...failed(seen, change), isRegistryDown: answer instanceof Error || isOutage(answer) };
}

/** Whether the registry's address and its public URL are both loopback. With a port-forward, only the first is. */
export function isLocal({ site, publicUrl }: Registry): boolean {
  return isLoopback(site.url.hostname) && isLoopback(publicUrl.hostname);
}

export async function checkToken(context: Context, { site }: Registry): Promise<CheckResult<string>> {
  let token: string | undefined;
  try {
    token = await registryToken(context, site.base);
  } catch (error) {
    if (!isExpected(error)) throw error;
    return failed(error.message, NEW_TOKEN);
  }
  if (!token)
    return skipped('There is none, so only what is public is checked. Set FRONTDESK_TOKEN, or run "frontdesk login".');
  const answer = await site.get('/v1/whoami', { token });
  if (answer.status !== 200 && answer.code !== 'unauthenticated') {
    const isIssuerDown = answer.code === 'issuer_unavailable';
    const change = isIssuerDown ? "Let the registry reach the issuer's keys; its log has the cause." : NEW_TOKEN;
    return failed(`The registry answered your token with ${describeAnswer(answer)}.`, change);
  }
  const caller = answer.code
    ? undefined
    : readReply<Whoami>({ ...answer, text: decodeText(answer.body) }, 'credentials');
  if (!caller?.credentials.some(({ type }) => type !== 'certificate')) {
    return failed('The registry answered as if no token had been sent.', PASS_AUTHORIZATION);
  }
  const seen = `The registry knows you as ${caller.id}, with ${listed(caller.scopes) || 'no scope'}.`;
  const change = `To see other teams' internal entries, get the scope ${READ_SCOPE}. "frontdesk whoami" shows what gave you yours.`;
  return { ...(hasScope(caller, READ_SCOPE) ? ok(seen) : warning(seen, change)), value: token };
}

export async function checkDomain(
  registry: Registry,
  host: Site,
  wanted: string | undefined,
): Promise<CheckResult<Served>> {
  const { name } = host;
  const domains = await listAll<DomainSummary>(registry, '/v1/domains', 'domains');
  const holder =
    domains.find(({ hosts }) => hosts.includes(name)) ??
    domains.find(({ granted_hosts }) => granted_hosts?.includes(name));
  const unserved = { isServed: false };
  if (holder && wanted !== undefined && holder.org_id !== wanted) {
    const change = `Move it: "frontdesk domain revoke ${quote(holder.org_id)} ${name}", then "frontdesk domain grant ${wanted} ${name}".`;
    return { ...failed(`${name} belongs to ${holder.org_id}, and not to ${wanted}.`, change), value: unserved };
  }
  if (holder?.hosts.includes(name)) {
    const { org_id: orgId, revision } = holder;
    const site = registry.site.with({}, `/domains/${encodeURIComponent(orgId)}`);
    const seen = `The registry serves ${orgId} at ${name}${revision ? `, at revision ${revision}` : ''}.`;
    return { ...ok(seen), value: { isServed: true, orgId, site } };
  }
  if (holder) {
    const checkResult = holder.revision
      ? failed(
          `${name} is granted to ${holder.org_id}, whose manifest does not list it.`,
          `Add ${name} to hosts in library.yaml, and publish.`,
        )
      : failed(
          `${name} is granted to ${holder.org_id}, which has not published.`,
          'Run "frontdesk publish" in the team\'s repository.',
        );
    return { ...checkResult, value: unserved };
  }
  if (name === registry.publicUrl.hostname || isLoopback(host.url.hostname)) {
    return skipped(`The registry takes ${name} for its own host.`);
  }
  const sameName = domains.find(({ org_id }) => org_id === name);
  if (sameName) {
    throw new UsageError(
      `${name} is the id of a domain. Give its host: ${listed(sameName.hosts) || 'it has none yet'}.`,
    );
  }

  // The list leaves out a domain that is hidden from the caller, but its host still answers with a challenge.
  const site = registry.site.with({ host: name });
  const { code, status } = await site.get(DOCUMENT);
  if (code && (status === 401 || status === 403)) {
    return {
      ...ok(`The registry serves a domain at ${name}, of which you may see nothing.`),
      value: { isServed: true, site },
    };
  }
  const change = `Have an admin run "frontdesk domain grant ${wanted ?? 'ORG_ID'} ${name}", and publish with that host. If a bucket or another registry serves it, add --direct.`;
  return { ...failed(`The registry has no published domain at ${name} that you can see.`, change), value: unserved };
}

export async function checkDomains(registry: Registry): Promise<CheckResult> {
  const domains = await listAll<DomainSummary>(registry, '/v1/domains', 'domains');
  const waiting = domains.filter(({ revision, origin }) => !revision && !origin).map(({ org_id }) => org_id);
  if (domains.length === 0) {
    return warning('You can see no domain.', 'Publish the first team with "frontdesk init" and "frontdesk publish".');
  }
  const seen = `You can see ${count(domains.length, 'domain')}.`;
  if (waiting.length > 0) {
    return warning(
      `${seen} Not yet published: ${listed(waiting)}.`,
      'Run "frontdesk publish" in each team\'s repository.',
    );
  }
  const host = domains.flatMap(({ hosts }) => hosts)[0];
  return ok(seen, host && `Next, check a team's host: "frontdesk doctor ${quote(host)}".`);
}

/**
 * Every page of a list. `FrontdeskClient` is not used, since it would ignore --dns-server and the address that was
 * checked.
 */
export async function listAll<T>({ site, token }: Registry, path: string, key: string): Promise<T[]> {
  const items: T[] = [];
  const cursors = new Set<string>();
  for (let cursor: string | undefined = ''; cursor !== undefined && !cursors.has(cursor);) {
    cursors.add(cursor);
    const query = new URLSearchParams({ limit: String(PAGE_SIZE), ...(cursor && { cursor }) });
    const answer = await site.get(`${path}?${query}`, { token });
    items.push(...readReply<Record<string, T[]>>({ ...answer, text: decodeText(answer.body) }, key)[key]!);
    cursor = textOf(answer.json.next_cursor);
  }
  return items;
}
