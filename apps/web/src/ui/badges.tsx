import type { ComponentChildren, VNode } from 'preact';
import type { ServerStatus } from '#client';
import { useIsLive } from '../data/live.js';

export type Tone = 'good' | 'warn' | 'bad' | 'accent';

const STATUS_TONES: Record<ServerStatus['status'], Tone | undefined> = {
  up: 'good',
  down: 'bad',
  blocked: 'warn',
  unknown: undefined,
};

export function Badge({ tone, children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone ?? ''}`}>{children}</span>;
}

export function StatusBadge({ status, reason }: { status: ServerStatus['status']; reason?: string }): VNode {
  return (
    <span class={`badge status ${STATUS_TONES[status] ?? ''}`}>
      {reason && status !== 'up' ? `${status}: ${reason.replaceAll('_', ' ')}` : status}
    </span>
  );
}

/** Says whether the page follows changes as they happen. */
export function LiveBadge(): VNode {
  const isLive = useIsLive();
  return <span class={`badge status ${isLive ? 'good' : ''}`}>{isLive ? 'live' : 'connecting'}</span>;
}
