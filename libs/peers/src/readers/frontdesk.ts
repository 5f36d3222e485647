import { agentCapabilities } from '#formats';
import { isOrgId, quote } from '#manifest';
import { noUsableEntry } from '../compile-domain.js';
import { isEntryWanted } from '../filter.js';
import { linkOf, listOf, objectOf, parseDocument, textOf } from '../json.js';
import { PEER_LIMITS } from '../limits.js';
import type { PeerDomain } from '../model.js';
import { boundWarnings } from '../normalize-copy.js';
import { invalid, PeerError, tooMany } from '../peer-error.js';
import { mapConcurrently, type Fetched, type Validators } from '../requests.js';
import { byOrgId, type ReadResult, type Run } from '../run.js';
import { checkShape } from '../shapes.js';
import { type DomainResult, readDomain } from './agent-capabilities.js';

interface Listing {
  orgId: string;
  url: string;
}

interface Index {
  listings: Listing[];
  warnings: string[];
}

interface State {
  validators: Validators;
  /** The index, less the domains that are in the copy. */
  rest: Index;
}

type DomainState = Omit<DomainResult, 'domain'>;

export async function readFrontdesk(run: Run<State>): Promise<ReadResult<State>> {
  const { source, requests, cached } = run;
  const fetched = await requests.fetch(run.url, cached?.state.validators);
  const index = cached && !fetched.isChanged ? cachedIndex(cached) : readIndex(run.url, fetched);
  const [known, last] = [byOrgId(cached?.domains), byOrgId(run.previous?.domains)];

  // A status changes without a new revision, so even under an unchanged index each domain is asked.
  const outcomes = await mapConcurrently(index.listings, (listing) =>
    requests.attempt(() => readListed(run, listing, known.get(listing.orgId), last.get(listing.orgId))),
  );
  if (outcomes.length > 0 && outcomes.every((outcome) => outcome instanceof PeerError)) throw outcomes[0];

  const isFiltered = !!(source.include?.length || source.exclude?.length);
  const domains: PeerDomain[] = [];
  const absent: Listing[] = [];
  const warnings = [...index.warnings];
  for (const [position, listing] of index.listings.entries()) {
    const outcome = outcomes[position]!;
    const domain =
      outcome instanceof PeerError ? lastGood(run, known.get(listing.orgId), last.get(listing.orgId)) : outcome;
    if (outcome instanceof PeerError) {
      warnings.push(`${listing.orgId}: ${domain ? 'its last copy is kept' : 'it is left out'}. ${outcome.message}`);
    }
    if (domain) warnings.push(...(domain.state as DomainState).warnings);
    if (domain && (domain.manifest.entries.length > 0 || !isFiltered)) domains.push(domain);
    else absent.push(listing);
  }
  return { domains, warnings, state: { validators: fetched.validators, rest: { ...index, listings: absent } } };
}

async function readListed(run: Run, listing: Listing, known?: PeerDomain, last?: PeerDomain): Promise<PeerDomain> {
  const cached = known?.url === listing.url ? { ...(known.state as DomainState), domain: known } : undefined;
  const { domain, validators, warnings } = await readDomain(run, { ...listing, cached, last });
  if (domain.manifest.org_id !== listing.orgId) throw invalid(listing.url, "is another domain's document");
  if (domain === known && validators === cached?.validators && !known.staleSince) return known;
  const state = { ...objectOf(domain.state), validators, warnings: boundWarnings(warnings) };
  return { ...domain, staleSince: undefined, state };
}

/** What is served of a domain that cannot be read. `last` without `known` was read under other settings. */
function lastGood({ source, now }: Run, known?: PeerDomain, last?: PeerDomain): PeerDomain | undefined {
  const staleSince = last?.staleSince ?? now.toISOString();
  if (known) return known.staleSince ? known : { ...known, staleSince };
  const state = objectOf(last?.state);
  if (!last || (source.verify && !state['proof'])) return undefined;
  const entries = last.manifest.entries.filter(({ name }) => isEntryWanted(source, last.manifest.org_id, name));
  // No validators, so that it is read in full once it answers.
  const unread: DomainState = { validators: { digest: '' }, warnings: [] };
  return { ...last, manifest: { ...last.manifest, entries }, staleSince, state: { ...state, ...unread } };
}

function cachedIndex({ domains, state: { rest } }: ReadResult<State>): Index {
  const copied = domains.map(({ manifest, url }) => ({ orgId: manifest.org_id, url }));
  return { ...rest, listings: sorted([...copied, ...rest.listings]) };
}

function readIndex(url: string, fetched: Fetched): Index {
  const json = parseDocument(fetched);
  checkShape('frontdesk', json, url);
  // Skip the domains that it copied from its own peers. Otherwise two registries would keep each other's copies alive.
  const own = listOf(json['domains'])
    .map(objectOf)
    .filter(({ origin }) => origin == null);
  if (own.length > PEER_LIMITS.frontdeskDomains) throw tooMany('domains', PEER_LIMITS.frontdeskDomains);

  const listings = new Map<string, Listing>();
  const warnings: string[] = [];
  for (const item of own) {
    const orgId = textOf(item['org_id']) ?? '';
    const link = linkOf(rebased(textOf(item['url']), json['registry'] as string, url), fetched.url);
    if (isOrgId(orgId) && link) listings.set(orgId, { orgId, url: link });
    else warnings.push(`The domain ${quote(orgId)} is skipped. It needs a valid "org_id" and a "url".`);
  }
  if (listings.size === 0 && own.length > 0) throw noUsableEntry(url, warnings);
  return { listings: sorted([...listings.values()]), warnings: boundWarnings(warnings) };
}

/** A registry links to its public address. If it was reached at another, such as a mirror's, its domains are too. */
function rebased(link: string | undefined, publicUrl: string, indexUrl: string): string | undefined {
  if (!link?.startsWith(`${publicUrl}/`) || !indexUrl.endsWith(agentCapabilities.path)) return link;
  return indexUrl.slice(0, -agentCapabilities.path.length) + link.slice(publicUrl.length);
}

function sorted(listings: Listing[]): Listing[] {
  return listings.toSorted((a, b) => (a.orgId < b.orgId ? -1 : 1));
}
