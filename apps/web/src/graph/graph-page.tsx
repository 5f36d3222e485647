import type { VNode } from 'preact';

export function GraphPage(): VNode {
  return <h2>GraphPage</h2>;
}
