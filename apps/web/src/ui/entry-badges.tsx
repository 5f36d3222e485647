import type { VNode } from 'preact';
import type { Tool } from '../ids.js';
import { Badge } from './badges.js';

/** Badges for an entry's or a tool's visibility, deprecation and hints. Being public gets none. */
export function EntryBadges({
  of,
}: {
  of: Pick<Tool, 'visibility' | 'annotations'> & { deprecated?: unknown };
}): VNode {
  const { visibility = 'public', deprecated, annotations } = of;
  return (
    <>
      {visibility !== 'public' && <Badge tone="accent">{visibility}</Badge>}
      {Boolean(deprecated) && <Badge tone="warn">deprecated</Badge>}
      {annotations?.readOnlyHint ? (
        <Badge>read-only</Badge>
      ) : (
        annotations?.destructiveHint && <Badge tone="bad">destructive</Badge>
      )}
    </>
  );
}
