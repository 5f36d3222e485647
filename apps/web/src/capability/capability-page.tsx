import type { VNode } from 'preact';

export function CapabilityPage(): VNode {
  return <h2>CapabilityPage</h2>;
}
