import type { VNode } from 'preact';

export function OverviewPage(): VNode {
  return <h2>OverviewPage</h2>;
}
