import type { ComponentChildren, VNode } from 'preact';

/** Labelled values side by side. Empty ones are left out. */
export function FactRow({ facts }: { facts: Record<string, ComponentChildren> }): VNode {
  return (
    <dl class="admin-facts">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <div key={label} class="facts">
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
