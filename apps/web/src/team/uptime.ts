import type { Uptime } from '#client';

const HOUR_MS = 3_600_000;
export const SLOT_HOURS = 4;
const SLOTS = (7 * 24) / SLOT_HOURS;

export interface Slot {
  start: Date;
  probes: number;
  up: number;
}

/** The last seven days, oldest first. The last slot ends with the present hour. */
export function slotsOf({ hours }: Uptime, now: number): Slot[] {
  const counted = hours.map((each) => ({ ...each, number: Date.parse(each.hour) / HOUR_MS }));
  // This browser's clock may be behind the registry's.
  const last = Math.max(Math.floor(now / HOUR_MS), counted.at(-1)?.number ?? 0);
  const first = last + 1 - SLOTS * SLOT_HOURS;
  return Array.from({ length: SLOTS }, (_, index) => {
    const start = first + index * SLOT_HOURS;
    const own = counted.filter(({ number }) => number >= start && number < start + SLOT_HOURS);
    return { start: new Date(start * HOUR_MS), ...totalOf(own) };
  });
}

export function totalOf(counts: Omit<Slot, 'start'>[]): Omit<Slot, 'start'> {
  return {
    probes: counts.reduce((sum, { probes }) => sum + probes, 0),
    up: counts.reduce((sum, { up }) => sum + up, 0),
  };
}

/** Rounded down, so that a missed probe never reads as 100%. */
export function shareUp({ probes, up }: Omit<Slot, 'start'>): string {
  return `${Math.floor((up * 1000) / probes) / 10}%`;
}

export function meanLatencyOf({ hours }: Uptime): number | undefined {
  const { up } = totalOf(hours);
  const total = hours.reduce((sum, hour) => sum + hour.up * (hour.mean_latency_ms ?? 0), 0);
  return up > 0 ? Math.round(total / up) : undefined;
}
