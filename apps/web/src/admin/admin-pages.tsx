import type { VNode } from 'preact';

export function AdminPages(): VNode {
  return <h2>AdminPages</h2>;
}
