import { Injectable } from '@nestjs/common';
import { currentFor, type Drift, driftOf, type Observation, type Server } from '#manifest';
import type { Observation as Row } from '../../platform/database/generated/client.js';
import { isOutage } from '../../platform/database/outage.js';
import { ChangeLog, type Write } from '../../state/change-log/change-log.js';
import { type NewChange, serverSubject } from '../../state/change-log/change.js';

const BATCH_SIZE = 50;

export interface Update {
  orgId: string;
  /** The revision that declares `server`. If another is live by now, nothing is written. */
  revision: number;
  server: Server;
  /** Called under the write lock, so that a probe cannot undo an acceptance that it raced with. */
  next(known: Observation | undefined): Observation | undefined;
}

/** Writes what is known about servers, and announces how it changed. */
@Injectable()
export class ObservationStore {
  private open?: { updates: Update[]; written: Promise<unknown> };
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly changes: ChangeLog) {}

  /** Writes in batches, one at a time, so that a publish never queues behind a thousand servers that fail together. */
  async record(update: Update): Promise<void> {
    if (!this.open || this.open.updates.length >= BATCH_SIZE) {
      const updates: Update[] = [];
      const written = this.last.then(() => {
        if (this.open?.updates === updates) this.open = undefined;
        return this.changes.record((write) => this.apply(write, updates));
      });
      this.last = written.catch(() => {});
      this.open = { updates, written };
    }
    const batch = this.open;
    batch.updates.push(update);
    await batch.written.catch((error: unknown) => {
      if (isOutage(error) || batch.updates.length === 1) throw error;
      // Each update of a failed batch is retried alone, so that only the faulty one fails.
      return this.changes.record((write) => this.apply(write, [update]));
    });
  }

  async apply({ tx, announce }: Write, updates: Update[]): Promise<void> {
    const orgIds = updates.map(({ orgId }) => orgId);
    const subjects = updates.map(({ orgId, server }) => serverSubject(orgId, server.name));
    const live = await tx.domain.findMany({
      where: { orgId: { in: orgIds }, live: true },
      select: { orgId: true, head: true },
    });
    const stored = await tx.observation.findMany({ where: { subject: { in: subjects } } });
    const rows = new Map(stored.map((row) => [row.subject, row]));
    const changed = new Set<string>();

    for (const update of updates) {
      if (!live.some(({ orgId, head }) => orgId === update.orgId && head === update.revision)) continue;
      const outcome = applyUpdate(rows.get(serverSubject(update.orgId, update.server.name)), update);
      if (!outcome) continue;
      rows.set(outcome.row.subject, outcome.row);
      changed.add(outcome.row.subject);
      for (const change of outcome.changes) announce(change);
    }
    if (changed.size === 0) return;
    await tx.observation.deleteMany({ where: { subject: { in: [...changed] } } });
    await tx.observation.createMany({ data: [...rows.values()].filter((row) => changed.has(row.subject)) });
  }

  /** Deletes the observations of the domain's servers that are not in `servers`. */
  async keepOnly({ tx, announce }: Write, orgId: string, servers: Server[]): Promise<void> {
    const kept = new Set(servers.map(({ name }) => serverSubject(orgId, name)));
    const stored = await tx.observation.findMany({ where: { orgId }, select: { subject: true } });
    const gone = stored.map((row) => row.subject).filter((subject) => !kept.has(subject));
    if (gone.length === 0) return;
    await tx.observation.deleteMany({ where: { subject: { in: gone } } });
    await tx.uptimeHour.deleteMany({ where: { subject: { in: gone } } });
    for (const subject of gone) announce({ type: 'server.observed', subject });
  }
}

/** The row after an update, with what to announce. Undefined if nothing changed. */
function applyUpdate(
  stored: Row | undefined,
  { orgId, server, next }: Update,
): { row: Row; changes: NewChange[] } | undefined {
  const known = stored && (JSON.parse(stored.state) as Observation);
  const observation = next(known);
  if (!observation) return undefined;
  const subject = serverSubject(orgId, server.name);
  const drift = driftOf(server, observation);
  const row = { subject, orgId, state: JSON.stringify(observation), drift: JSON.stringify(drift) };
  if (stored?.state === row.state && stored.drift === row.drift) return undefined;

  const changes: NewChange[] = [];
  const before = currentFor(server, known);
  const { status, reason, fallback } = observation;
  if (before?.status !== status || before.reason !== reason || before.fallback !== fallback) {
    changes.push({
      type: 'server.status',
      subject,
      data: { status, reason, fallback, previous: before?.status ?? 'unknown' },
    });
  }
  const reported = JSON.parse(stored?.drift ?? '[]') as Drift[];
  const [found, resolved] = [missingFrom(reported, drift), missingFrom(drift, reported)];
  if (found.length + resolved.length > 0) changes.push({ type: 'server.drift', subject, data: { found, resolved } });
  return { row, changes: changes.length > 0 ? changes : [{ type: 'server.observed', subject }] };
}

function missingFrom(list: Drift[], candidates: Drift[]): Drift[] {
  const keyOf = ({ type, tool, summary }: Drift): string => JSON.stringify([type, tool, summary]);
  const present = new Set(list.map(keyOf));
  return candidates.filter((item) => !present.has(keyOf(item)));
}
