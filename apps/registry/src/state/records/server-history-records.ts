import { qualifiedName } from '#formats';
import type { Manifest, Server } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';
import type { Domain as DomainRow } from '../../platform/database/generated/client.js';
import { updateHistories, isSame, listedServersOf, type ServerHistory } from '../catalog/server-history.js';

/** The revision that is live until this write. */
export interface Outgoing {
  manifest: Manifest;
  createdAt: Date;
}

/**
 * Updates a domain's server histories for a new revision, or without one for a retirement. `domain` is its row from
 * before the write. If no server has changed, it runs no query.
 */
export async function recordServers(
  tx: Transaction,
  domain: DomainRow,
  outgoing: Outgoing | undefined,
  incoming: Manifest | undefined,
): Promise<void> {
  const { orgId, requireCertificate: requiresCertificate } = domain;
  const [before, after] = [listedServersOf(outgoing?.manifest), listedServersOf(incoming)];
  const isCaughtUp = outgoing !== undefined && domain.serversRevision === domain.head;
  const changed = isCaughtUp ? changedNames(before, after) : undefined;
  if (changed?.size === 0) return;

  const name = changed && { in: [...changed].map((declared) => qualifiedName(orgId, declared)) };
  const rows = await tx.serverHistory.findMany({ where: { orgId, name }, select: { history: true } });
  const stored = rows.map((row) => JSON.parse(row.history) as ServerHistory);
  // Histories that lag are first updated as replicas did in memory, so that the times already served stay true.
  const known =
    outgoing && !isCaughtUp
      ? updateHistories(stored, orgId, before, { at: outgoing.createdAt.toISOString(), requiresCertificate })
      : stored;
  const live = after.filter((server) => changed?.has(server.name) ?? true);
  if (known.length === 0 && live.length === 0) return;

  const at = await nextChangeTime(tx, orgId);
  const untouched = new Set(stored);
  const updated = updateHistories(known, orgId, live, { at, requiresCertificate }).filter(
    (history) => !untouched.has(history),
  );
  if (updated.length > 0) await store(tx, orgId, at, updated);
}

function changedNames(before: Server[], after: Server[]): Set<string> {
  const earlier = new Map(before.map((server) => [server.name, server]));
  const kept = new Set(after.filter((server) => isSame(earlier.get(server.name), server)).map(({ name }) => name));
  return new Set([...before, ...after].map(({ name }) => name).filter((name) => !kept.has(name)));
}

/** Uses the database's clock under the write lock, so that times rise in commit order whichever replica writes. */
async function nextChangeTime(tx: Transaction, orgId: string): Promise<string> {
  const [{ at }] = await tx.$queryRaw<[{ at: Date }]>`
    SELECT date_trunc('milliseconds', greatest(clock_timestamp(), max(changed_at) + interval '1 millisecond')) AS at
    FROM server_histories WHERE org_id = ${orgId}`;
  return at.toISOString();
}

async function store(tx: Transaction, orgId: string, at: string, histories: ServerHistory[]): Promise<void> {
  const rows = histories.map((history) => ({
    name: history.name,
    history: JSON.stringify(history),
    removed_at: history.status === 'deleted' ? history.statusChangedAt : undefined,
  }));
  await tx.$executeRaw`
    INSERT INTO server_histories (org_id, name, history, changed_at, removed_at)
    SELECT ${orgId}, name, history, ${at}::text::timestamptz, removed_at
    FROM json_to_recordset(${JSON.stringify(rows)}::text::json) AS new(name text, history text, removed_at timestamptz)
    ON CONFLICT (org_id, name) DO UPDATE
    SET history = excluded.history, changed_at = excluded.changed_at, removed_at = excluded.removed_at`;
}
