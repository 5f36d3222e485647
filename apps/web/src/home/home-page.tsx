import type { VNode } from 'preact';

export function HomePage(): VNode {
  return <h2>HomePage</h2>;
}
