import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

const STEP = 100;

interface GrowingListProps<T> {
  items: readonly T[];
  class?: string;
  /** How many are shown before the reader asks for more. */
  first?: number;
  /** Needed if the items can move while a row is open. */
  keyOf?: (item: T) => string;
  children: (item: T) => ComponentChildren;
}

/** A list inside a page, where a `Pager` would move too much. */
export function GrowingList<T>({
  items,
  class: style = 'list',
  first = 30,
  keyOf,
  children,
}: GrowingListProps<T>): VNode {
  const [count, setCount] = useState(first);
  const left = items.length - count;
  return (
    <ul class={style}>
      {items.slice(0, count).map((item, index) => (
        <li key={keyOf?.(item) ?? index}>{children(item)}</li>
      ))}
      {left > 0 && (
        <li key=" more">
          <button type="button" class="button small" onClick={() => setCount(count + STEP)}>
            Show {left > STEP ? `${STEP} more of ${left.toLocaleString('en')}` : `${left} more`}
          </button>
        </li>
      )}
    </ul>
  );
}
