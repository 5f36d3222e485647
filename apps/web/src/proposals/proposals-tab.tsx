import type { VNode } from 'preact';
import type { DomainDetail } from '#client';
export function ProposalsTab(_: { team: DomainDetail; id?: string }): VNode {
  return <h2>ProposalsTab</h2>;
}
