import { ADMIN_SCOPE, ANONYMOUS, type Caller, hasScope, isOwner, READ_SCOPE } from './caller.js';
import type { Drift } from './live/drift.js';
import type { Observation } from './live/observation.js';
import { asCopy, type Copied, type Origin } from './live/peer-view.js';
import { driftSeenBy, liveView, type ServerView, type ServerAccess } from './live/server-view.js';
import type { Texts } from './model/files.js';
import type { Asset, Described, Entry, Guarded, Manifest, OtherEntry, Server, VisibleTo } from './model/manifest.js';
import { type Identity, identityOf } from './model/profile.js';
import { parseForeignReference, referenceOf } from './model/references.js';

/** A published domain, before anyone's visibility is applied. */
export interface Domain {
  manifest: Manifest;
  /** The hosts that it is served at. */
  hosts: string[];
  /** Absent when it is compiled without a registry. */
  revision?: number;
  /** Whether it shows itself only to callers with both a client certificate and a token. */
  requiresCertificate?: boolean;
  /** What the probes found, by server name. */
  observations?: ReadonlyMap<string, Observation>;
  /** The text of each entry's `textFilesOf`, by its reference. */
  texts?: Readonly<Record<string, Texts>>;
  /** Present if the domain was copied from a peer. */
  copied?: Copied;
}

export interface AssetView extends Asset {
  texts?: Texts;
}

export type EntryView = ServerView | AssetView | OtherEntry;

/** All that one caller may know about a domain. */
export interface View extends Identity {
  org_id: string;
  hosts: string[];
  revision?: number;
  description?: string;
  contact?: string;
  supported_protocols: string[];
  entries: EntryView[];
  /** Present if the domain was copied from a peer. */
  origin?: Origin;
}

type CanSee = (guarded: Partial<Guarded>) => boolean;

/** Applies visibility: every read of the catalog goes through this. Undefined if the caller may see nothing. */
export function viewFor(caller: Caller, domain: Domain): View | undefined {
  if (domain.copied) return seesCopy(caller, domain.copied) ? viewOfCopy(domain.manifest, domain.copied) : undefined;
  if (lacksRequiredCredentials(caller, domain)) return undefined;
  const { manifest, hosts, revision, observations, texts } = domain;
  const canSee = visibilityCheckFor(caller, isOwner(caller, manifest.org_id));
  const entries = manifest.entries.filter(canSee);
  const seesDomain = manifest.visibility === 'public' || canSee({ visibility: 'internal' });
  if (!seesDomain && entries.length === 0) return undefined;

  const mayName = referenceFilter(manifest, entries);
  const views = entries.map((entry): EntryView => {
    const shown =
      entry.kind === 'server'
        ? serverView(entry, observations?.get(entry.name), canSee, accessTo(caller, manifest.org_id, entry))
        : withTexts(entry, texts?.[referenceOf(entry)]);
    const requires = entry.requires?.filter(mayName);
    return { ...withReplacement(shown, mayName), requires: requires?.length ? requires : undefined };
  });
  return {
    org_id: manifest.org_id,
    hosts,
    revision,
    description: manifest.description,
    contact: manifest.contact,
    ...identityOf(manifest),
    supported_protocols: manifest.supported_protocols ?? protocolsOf(views),
    entries: views,
  };
}

/** A short key that two callers share only if they get the same view of this domain, for caches. */
export function audienceOf(caller: Caller, domain: Domain): string {
  if (domain.copied) return seesCopy(caller, domain.copied) ? 'copy' : 'barred';
  if (lacksRequiredCredentials(caller, domain)) return 'barred';
  const { manifest } = domain;
  if (caller.scopes.length === 0 && caller.groups.length === 0) return '';
  if (isOwner(caller, manifest.org_id)) return 'owner';
  const level = hasScope(caller, READ_SCOPE) ? 'internal' : '';
  return restrictionsOf(manifest).reduce((key, rule) => key + (matches(caller, rule) ? '1' : '0'), level);
}

export function lacksRequiredCredentials(
  caller: Caller,
  { requiresCertificate }: Pick<Domain, 'requiresCertificate'>,
): boolean {
  return requiresCertificate === true && !caller.hasCertificateAndToken;
}

/** Whether a caller sees a peer's domain. `publish:` scopes do not count, since a peer chooses its own org ids. */
function seesCopy(caller: Caller, { guard }: Copied): boolean {
  return visibilityCheckFor(caller, hasScope(caller, ADMIN_SCOPE))(guard);
}

const copies = new WeakMap<Copied, View>();

/** Cached, since every caller who may see a peer's domain gets the same view. */
function viewOfCopy(manifest: Manifest, copied: Copied): View {
  let view = copies.get(copied);
  if (!view) {
    const open = viewFor(ANONYMOUS, { manifest: { ...manifest, visibility: 'public' }, hosts: [] })!;
    copies.set(copied, (view = asCopy(open, copied)));
  }
  return view;
}

function visibilityCheckFor(caller: Caller, seesAll: boolean): CanSee {
  if (seesAll) return () => true;
  const readsInternal = hasScope(caller, READ_SCOPE);
  return ({ visibility = 'public', visible_to }) => {
    if (visibility === 'restricted') return visible_to !== undefined && matches(caller, visible_to);
    return visibility === 'public' || readsInternal;
  };
}

function matches(caller: Caller, { scopes, groups }: VisibleTo): boolean {
  return scopes.some((scope) => caller.scopes.includes(scope)) || groups.some((group) => caller.groups.includes(group));
}

/** A reference to a missing local entry is left out like one to a hidden entry, so the two cannot be told apart. */
function referenceFilter(manifest: Manifest, visible: Entry[]): (reference: string) => boolean {
  const local = new Set(manifest.entries.map(referenceOf));
  const shown = new Set(visible.map(referenceOf));
  return (reference) => (local.has(reference) ? shown.has(reference) : parseForeignReference(reference) !== undefined);
}

function withTexts(entry: Asset | OtherEntry, texts: Texts | undefined): AssetView | OtherEntry {
  return texts && entry.kind !== 'other' ? { ...entry, texts } : entry;
}

function serverView(
  server: Server,
  observation: Observation | undefined,
  canSee: CanSee,
  access: ServerAccess,
): ServerView {
  const declared = server.tools?.filter(canSee);
  const names = new Set(declared?.map((tool) => tool.name));
  const search = server.search && (!declared || names.has(server.search.tool)) ? server.search : undefined;
  const tools = declared?.map((tool) => withReplacement(tool, (name) => names.has(name)));
  return { ...liveView(server, observation, access, tools), search };
}

/** Which of a server's findings, present or past, a caller may know of. `server` is from that caller's view. */
export function driftFor(caller: Caller, orgId: string, server: ServerView, drift: Drift[]): Drift[] {
  return driftSeenBy(accessTo(caller, orgId, server), server.tools, drift);
}

/**
 * The caller must be able to see `server`. If it is restricted, its team named this caller, who therefore also sees
 * what it listed only to the registry's own credential.
 */
function accessTo(caller: Caller, orgId: string, { visibility }: Server): ServerAccess {
  const owns = isOwner(caller, orgId);
  return { isOwner: owns, seesGuarded: owns || hasScope(caller, READ_SCOPE) || visibility === 'restricted' };
}

function protocolsOf(entries: EntryView[]): string[] {
  const seen = entries.flatMap((entry) => (entry.kind === 'server' ? (entry.protocol_version ?? []) : []));
  return [...new Set(seen)].toSorted();
}

function withReplacement<T extends Described>(item: T, mayName: (name: string) => boolean): T {
  const replacement = item.deprecated?.replacement;
  if (replacement === undefined || mayName(replacement)) return item;
  return { ...item, deprecated: { ...item.deprecated, replacement: undefined } };
}

const restrictions = new WeakMap<Manifest, VisibleTo[]>();

/** The distinct `visible_to` rules of a manifest. Cached, since every authenticated read needs them. */
function restrictionsOf(manifest: Manifest): VisibleTo[] {
  let rules = restrictions.get(manifest);
  if (!rules) {
    const all = manifest.entries
      .flatMap((entry) => [entry, ...(entry.kind === 'server' ? (entry.tools ?? []) : [])])
      .flatMap((guarded) => guarded.visible_to ?? []);
    rules = [...new Map(all.map((rule) => [JSON.stringify(rule), rule])).values()];
    restrictions.set(manifest, rules);
  }
  return rules;
}
