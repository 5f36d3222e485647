import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { CodeBlock } from '../ui/code-block.js';

export interface Secret {
  title: string;
  value: string;
}

/** Shows a secret once. It is in no address and no storage, so it is gone when the view closes. */
export function SecretCard({ secret, onDone }: { secret: Secret; onDone: () => void }): VNode {
  const card = useRef<HTMLDivElement>(null);
  // Focus the card, since the button that made the secret may be far down a list.
  useEffect(() => card.current?.focus(), [secret]);
  return (
    <div class="card stack secret-card" ref={card} tabIndex={-1}>
      <h3>{secret.title}</h3>
      <p>Copy it now. It will not be shown again.</p>
      <CodeBlock code={secret.value} label="Secret" />
      <p>
        <button class="button small" onClick={onDone}>
          I have copied it
        </button>
      </p>
    </div>
  );
}
