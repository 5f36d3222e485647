import { setImmediate } from 'node:timers/promises';
import { groupBy, SECTIONS } from '#manifest';
import { type CompiledDomain, compileDomain } from '../compile-domain.js';
import { Documents, type DocumentRecord } from '../documents.js';
import type { Json } from '../json.js';
import { PEER_LIMITS } from '../limits.js';
import type { PeerDomain } from '../model.js';
import { adaptedOrgId } from '../org-id.js';
import { tooMany } from '../peer-error.js';
import { byOrgId, type ReadResult, type Run } from '../run.js';
import { type Change, readChanges } from './registry-changes.js';
import { withQuery } from './registry-pages.js';

/**
 * How far each incremental read reaches back. A change can become visible after a later one, or land on a page that was
 * already read.
 */
const OVERLAP_MS = 10 * 60_000;
/** How often everything is read again, since some upstreams never report a deletion. */
const FULL_READ_EVERY_MS = 24 * 3_600_000;
const DOMAINS_PER_TURN = 200;

/** An upstream that dates its servers is asked for changes. Any other is asked for each page, conditionally. */
interface State {
  dated?: { newest: number; fullyReadAt: number };
  pages?: DocumentRecord[];
}

export async function readMcpRegistry(run: Run<State>): Promise<ReadResult<State>> {
  const { cached, now } = run;
  const documents = new Documents(run.requests, cached?.state.pages);
  if (cached && (await documents.areUnchanged())) return { ...cached, state: { pages: documents.records } };

  const dated = cached?.state.dated;
  const since = dated && Math.abs(now.getTime() - dated.fullyReadAt) < FULL_READ_EVERY_MS ? dated : undefined;
  const firstPage = since
    ? withQuery(run.url, { updated_since: new Date(since.newest - OVERLAP_MS).toISOString(), include_deleted: 'true' })
    : run.url;
  const { changes, newest, warnings } = await readChanges(run, documents, firstPage);
  const applied = await apply(since ? cached!.domains : [], changes, run.url.replace(/\?.*/s, ''));
  const result = { ...applied, warnings: [...(since ? cached!.warnings : []), ...warnings, ...applied.warnings] };

  if (since) return { ...result, state: { dated: { ...since, newest: Math.max(since.newest, newest ?? 0) } } };
  return {
    ...result,
    state: newest ? { dated: { newest, fullyReadAt: now.getTime() } } : { pages: documents.records },
  };
}

/** One domain for each namespace. Only those with a change are compiled again. */
async function apply(cached: PeerDomain[], changes: Change[], url: string): Promise<Omit<ReadResult, 'state'>> {
  const domains = byOrgId(cached);
  const warnings: string[] = [];
  let compiled = 0;
  for (const [namespace, own] of groupBy(changes, (change) => change.namespace)) {
    const orgId = adaptedOrgId(namespace);
    const { manifest, warnings: faults } = await merge(orgId, domains.get(orgId), own);
    warnings.push(...faults);
    if (manifest.entries.length > 0) domains.set(orgId, { manifest, url });
    else domains.delete(orgId);
    if (domains.size > PEER_LIMITS.domains) throw tooMany('domains', PEER_LIMITS.domains);
    // Yield to the event loop, since this process also answers requests.
    if (++compiled % DOMAINS_PER_TURN === 0) await setImmediate();
  }
  return { domains: [...domains.values()], warnings };
}

function merge(orgId: string, cached: PeerDomain | undefined, changes: Change[]): Promise<CompiledDomain> {
  const servers = new Map<string, Json>(
    cached?.manifest.entries.map(({ kind: _kind, ...fields }) => [fields.name, fields]),
  );
  for (const { name, fields, onlyVersion } of changes) {
    if (fields) servers.set(name, fields);
    else if (onlyVersion === undefined || onlyVersion === servers.get(name)?.['version']) servers.delete(name);
  }
  // Sorted, so that a full read and a series of changes give the same manifest.
  const rawEntries = [...servers.keys()]
    .toSorted()
    .map((name) => ({ section: SECTIONS.server, fields: servers.get(name)! }));
  return compileDomain({ org_id: orgId }, rawEntries);
}
