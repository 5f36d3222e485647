import type { VNode } from 'preact';
import { Badge } from './badges.js';

/** Scopes, groups or the like, side by side. `none` stands in for an empty list. */
export function Names({ names, none }: { names: string[]; none?: string }): VNode | null {
  if (names.length === 0) return none ? <span class="muted">{none}</span> : null;
  return (
    <span class="row">
      {[...new Set(names)].map((name) => (
        <Badge key={name}>{name}</Badge>
      ))}
    </span>
  );
}
