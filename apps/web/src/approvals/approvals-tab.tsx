import type { VNode } from 'preact';
import type { DomainDetail } from '#client';
export function ApprovalsTab(_: { team: DomainDetail; id?: string }): VNode {
  return <h2>ApprovalsTab</h2>;
}
