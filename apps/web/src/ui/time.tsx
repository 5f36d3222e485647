import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const RELATIVE = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });
const MINUTE_MS = 60_000;
const UNITS = [
  ['year', 365 * 24 * 60],
  ['month', 30 * 24 * 60],
  ['day', 24 * 60],
  ['hour', 60],
  ['minute', 1],
] as const;

/** "3 hours ago" or "in 2 days", with the exact time on hover. */
export function Time({ at }: { at: string }): VNode {
  const [, tick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => tick(Date.now()), MINUTE_MS);
    return () => clearInterval(timer);
  }, []);
  const minutes = (Date.parse(at) - Date.now()) / MINUTE_MS;
  const unit = UNITS.find(([, length]) => Math.abs(minutes) >= length);
  return (
    <time dateTime={at} title={new Date(at).toLocaleString()}>
      {unit ? RELATIVE.format(Math.round(minutes / unit[1]), unit[0]) : 'just now'}
    </time>
  );
}
