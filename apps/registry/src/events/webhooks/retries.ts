const MINUTE = 60;
const HOUR = 3600;
/** The schedule that Standard Webhooks suggests: ten attempts over three days. */
const RETRY_DELAYS = [5, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, 24 * HOUR];
const JITTER = 0.2;

/** How long to wait after a failed attempt, counted from 1. Undefined after the last. */
export function retrySeconds(attempt: number, retryAfter: string | undefined, now: Date): number | undefined {
  const delay = RETRY_DELAYS[attempt - 1];
  if (delay === undefined) return undefined;
  return Math.max(delay, Math.min(askedSeconds(retryAfter ?? '', now), 24 * HOUR)) * (1 + JITTER * Math.random());
}

function askedSeconds(retryAfter: string, now: Date): number {
  return /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - now.getTime()) / 1000 || 0;
}
