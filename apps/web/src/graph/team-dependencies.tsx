import type { VNode } from 'preact';

export function TeamDependencies(_: { orgId: string }): VNode {
  return <h2>TeamDependencies</h2>;
}
