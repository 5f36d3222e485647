import type { VNode } from 'preact';
import type { DomainDetail } from '#client';
export function HistoryTab(_: { team: DomainDetail; revision?: string }): VNode {
  return <h2>HistoryTab</h2>;
}
