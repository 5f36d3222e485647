import { httpEndpointsOf, type ServerJson, serverJsonOf, statusMessageOf } from '#formats';
import type { Guarded, Manifest, Origin, Server } from '#manifest';

export const VERSIONS_KEPT = 20;
/** How long a removed server is still listed as deleted. */
export const TOMBSTONE_DAYS = 90;

export interface ServerVersion {
  json: ServerJson;
  access: Pick<Server, 'auth_required' | 'scopes'>;
  /** Who may see it, or could when it stopped being live. */
  guard: Guarded;
  /** Whether its domain demanded a certificate at that moment. */
  requiredCertificate?: true;
  publishedAt: string;
  updatedAt: string;
}

/** One server as the MCP Registry API knows it. It is plain JSON, with times as `toISOString` writes them. */
export interface ServerHistory {
  /** As in `server.json`. */
  name: string;
  /** As in the manifest. */
  declaredName: string;
  status: 'active' | 'deprecated' | 'deleted';
  statusMessage?: string;
  statusChangedAt: string;
  /** The latest first, and never empty. */
  versions: ServerVersion[];
  /** For callers from whom it was hidden: its final state under each earlier visibility rule, latest first. */
  tombstones?: ServerHistory[];
  /** Set for a peer's server, whose history is never stored. */
  origin?: Origin;
}

/** When a domain changed, and what it demanded of callers then. */
export interface ChangeTime {
  at: string;
  requiresCertificate: boolean;
}

export function listedServersOf(manifest: Manifest | undefined): Server[] {
  const servers = manifest?.entries.filter((entry) => entry.kind === 'server') ?? [];
  return servers.filter((server) => httpEndpointsOf(server).length > 0);
}

export function hasExpired({ status, statusChangedAt }: ServerHistory, now: number): boolean {
  return status === 'deleted' && Date.parse(statusChangedAt) < now - TOMBSTONE_DAYS * 86_400_000;
}

/** Returns the histories once exactly these servers are live. An unchanged history stays the same object. */
export function updateHistories(
  histories: ServerHistory[],
  orgId: string,
  live: Server[],
  time: ChangeTime,
): ServerHistory[] {
  const now = Date.parse(time.at);
  const known = new Map(histories.filter((one) => !hasExpired(one, now)).map((one) => [one.declaredName, one]));
  const names = new Set(live.map(({ name }) => name));
  const gone = [...known.values()].filter(({ declaredName }) => !names.has(declaredName));
  return [
    ...live.map((server) => published(known.get(server.name), orgId, server, time)),
    ...gone.map((history) => removed(history, time)),
  ];
}

function published(before: ServerHistory | undefined, orgId: string, server: Server, time: ChangeTime): ServerHistory {
  const { at } = time;
  const { auth_required, scopes, visibility, visible_to, deprecated } = server;
  const json = serverJsonOf(orgId, server);
  const content = { json, access: { auth_required, scopes }, guard: { visibility, visible_to } };
  const status: ServerHistory['status'] = deprecated ? 'deprecated' : 'active';
  const own = { name: json.name, declaredName: server.name, status, statusMessage: statusMessageOf(server) };
  const fresh = { ...content, publishedAt: at, updatedAt: at };
  if (!before) return { ...own, statusChangedAt: at, versions: [fresh] };

  const [latest, ...older] = before.versions as [ServerVersion, ...ServerVersion[]];
  const keepsStatus = before.status === status && before.statusMessage === own.statusMessage;
  // A new status or visibility updates every version, since some client asking for changes has not seen them.
  const keepsStanding = keepsStatus && isSame(latest.guard, content.guard);
  if (keepsStanding && isSame([latest.json, latest.access], [json, content.access])) return before;

  const others = older
    .filter((version) => version.json.version !== json.version)
    .map((version) => (keepsStanding ? version : { ...version, updatedAt: at }));
  const versions =
    latest.json.version === json.version
      ? [{ ...fresh, publishedAt: latest.publishedAt }, ...others]
      : [fresh, before.status === 'deleted' ? { ...latest, updatedAt: at } : ended(latest, time), ...others];
  const statusChangedAt = keepsStanding ? before.statusChangedAt : at;
  const tombstones = isSame(latest.guard, content.guard)
    ? before.tombstones
    : tombstonesAfter(before, content.guard, time);
  return { ...own, statusChangedAt, versions: versions.slice(0, VERSIONS_KEPT), tombstones };
}

/** Hiding a server must look like removing it, and a hidden server must not disturb the tombstone of its name. */
function tombstonesAfter(
  { tombstones = [], ...history }: ServerHistory,
  next: Guarded,
  time: ChangeTime,
): ServerHistory[] {
  return [removed(history, time), ...tombstones]
    .filter((one) => !isSame(one.versions[0]!.guard, next) && !hasExpired(one, Date.parse(time.at)))
    .slice(0, VERSIONS_KEPT);
}

function removed(history: ServerHistory, time: ChangeTime): ServerHistory {
  if (history.status === 'deleted') return history;
  const versions = history.versions.map((version, index) =>
    index === 0 ? ended(version, time) : { ...version, updatedAt: time.at },
  );
  return { ...history, status: 'deleted', statusMessage: undefined, statusChangedAt: time.at, versions };
}

function ended(version: ServerVersion, { at, requiresCertificate }: ChangeTime): ServerVersion {
  return { ...version, requiredCertificate: requiresCertificate || undefined, updatedAt: at };
}

/** Compares as JSON, in which a field that was never stored equals one that is undefined. */
export function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
