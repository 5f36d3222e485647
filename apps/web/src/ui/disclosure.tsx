import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

interface DisclosureProps {
  summary: ComponentChildren;
  startsOpen?: boolean;
  /** Called only while it is open, so that what is closed costs nothing. */
  children: () => ComponentChildren;
}

export function Disclosure({ summary, startsOpen = false, children }: DisclosureProps): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details class="disclosure" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && <div class="stack">{children()}</div>}
    </details>
  );
}
