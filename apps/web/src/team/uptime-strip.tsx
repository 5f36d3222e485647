import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Uptime } from '#client';
import { useLoad } from '../data/use-load.js';
import type { Server } from '../ids.js';
import { meanLatencyOf, shareUp, type Slot, SLOT_HOURS, slotsOf, totalOf } from './uptime.js';

const SLOT_START = new Intl.DateTimeFormat('en', { weekday: 'short', hour: 'numeric' });

/** The route is rate limited, so it is asked only while the strip is on screen: at first, and after a new status. */
export function UptimeStrip({ orgId, server }: { orgId: string; server: Server }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const state = `${server.status} ${server.status_since}`;
  const [seenState, setSeenState] = useState<string>();
  useEffect(() => {
    const observer = new IntersectionObserver((seen) => {
      if (seen.some(({ isIntersecting }) => isIntersecting)) setSeenState(state);
    });
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [state]);
  const { value, error, reload } = useLoad(
    async (client) => (seenState ? client.servers.getUptime(orgId, server.name) : undefined),
    [orgId, server.name, seenState],
    { keepsLast: true },
  );

  const slots = slotsOf(value ?? { hours: [] }, Date.now());
  return (
    <div class="uptime" ref={element}>
      <div class="uptime-bars" role="img" aria-label={`Uptime of ${server.name}: ${summaryOf(value) || 'not loaded'}`}>
        {slots.map((slot, index) => (
          <i key={index} class={toneOf(slot)} title={titleOf(slot)} />
        ))}
      </div>
      <p class="row spread small muted">
        <span>Last 7 days</span>
        {error ? (
          <button type="button" class="button small" onClick={reload}>
            Uptime could not be loaded. Try again
          </button>
        ) : (
          <span>{summaryOf(value)}</span>
        )}
      </p>
    </div>
  );
}

function summaryOf(uptime: Uptime | undefined): string {
  if (!uptime) return '';
  const total = totalOf(uptime.hours);
  if (total.probes === 0) return 'No probes';
  const latency = meanLatencyOf(uptime);
  return `${shareUp(total)} up${latency === undefined ? '' : `, ${latency} ms on average`}`;
}

function toneOf({ probes, up }: Slot): string | undefined {
  if (probes === 0) return undefined;
  return up === probes ? 'good' : up * 2 >= probes ? 'warn' : 'bad';
}

function titleOf(slot: Slot): string {
  return `${SLOT_HOURS} hours from ${SLOT_START.format(slot.start)}: ${slot.probes ? `${shareUp(slot)} up` : 'no probes'}`;
}
