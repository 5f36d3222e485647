import type { VNode } from 'preact';
import type { Tool } from '../ids.js';
import { Badge } from './badges.js';

/** What is unusual about an entry or a tool. Being public is not. */
export function Marks({ of }: { of: Pick<Tool, 'visibility' | 'annotations'> & { deprecated?: unknown } }): VNode {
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
