import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Uptime } from '#client/schemas';
import type { ProbeResult } from '#manifest';
import { Database } from '../../platform/database/database.js';

const HOUR_MS = 3_600_000;
const KEPT_HOURS = 7 * 24;
const FLUSH_MS = 10_000;

interface Tally {
  subject: string;
  hour: number;
  probes: number;
  up: number;
  total_ms: number;
  max_ms: number;
}

/** Counts probes by the hour. Each server has a ring of rows that is written over, so the table cannot grow. */
@Injectable()
export class UptimeLog implements OnModuleDestroy {
  private tallies = new Map<string, Tally>();
  private readonly flushes = setInterval(() => void this.flush(), FLUSH_MS).unref();

  constructor(private readonly database: Database) {}

  count(subject: string, { status, latencyMs = 0 }: ProbeResult): void {
    const hour = Math.floor(Date.now() / HOUR_MS);
    const key = `${hour} ${subject}`;
    const tally = this.tallies.get(key) ?? { subject, hour, probes: 0, up: 0, total_ms: 0, max_ms: 0 };
    this.tallies.set(key, tally);
    tally.probes++;
    if (status !== 'up') return;
    tally.up++;
    tally.total_ms += latencyMs;
    tally.max_ms = Math.max(tally.max_ms, latencyMs);
  }

  async read(subject: string): Promise<Uptime> {
    await this.flush();
    const where = { subject, hour: { gt: Math.floor(Date.now() / HOUR_MS) - KEPT_HOURS } };
    const rows = await this.database.uptimeHour.findMany({ where, orderBy: { hour: 'asc' } });
    return {
      hours: rows.map(({ hour, probes, up, totalMs, maxMs }) => ({
        hour: new Date(hour * HOUR_MS).toISOString(),
        probes,
        up,
        ...(up > 0 && { mean_latency_ms: Math.round(totalMs / up), max_latency_ms: Math.round(maxMs) }),
      })),
    };
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.flushes);
    await this.flush();
  }

  /** Counts that cannot be stored are dropped: they are statistics, and the outage is reported elsewhere. */
  private async flush(): Promise<void> {
    if (this.tallies.size === 0) return;
    const batch = JSON.stringify([...this.tallies.values()]);
    this.tallies = new Map();
    // Rows are sorted, so that two replicas lock them in the same order.
    await this.database.$executeRaw`
      INSERT INTO uptime_hours AS old (subject, slot, hour, probes, up, total_ms, max_ms)
      SELECT subject, hour % ${KEPT_HOURS}::int, hour, probes, up, total_ms, max_ms
      FROM json_to_recordset(${batch}::json) AS t(subject text, hour int, probes int, up int, total_ms float8, max_ms float8)
      JOIN observations USING (subject)
      ORDER BY subject, hour
      ON CONFLICT (subject, slot) DO UPDATE SET
        hour = excluded.hour,
        probes = excluded.probes + old.probes * (old.hour = excluded.hour)::int,
        up = excluded.up + old.up * (old.hour = excluded.hour)::int,
        total_ms = excluded.total_ms + old.total_ms * (old.hour = excluded.hour)::int,
        max_ms = greatest(excluded.max_ms, old.max_ms * (old.hour = excluded.hour)::int)`.catch(() => {});
  }
}
