import type { VNode } from 'preact';
import type { DomainDetail } from '#client';
export function TeamOffers(_: { team: DomainDetail }): VNode {
  return <h2>TeamOffers</h2>;
}
