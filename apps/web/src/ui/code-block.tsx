import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Icon } from './icon.js';

const CONFIRMATION_MS = 2000;

/** Text to copy. `label` names it, such as "Claude Code configuration". */
export function CodeBlock({ code, label }: { code: string; label: string }): VNode {
  const text = useRef<HTMLPreElement>(null);
  const [outcome, setOutcome] = useState<'Copied' | 'Selected'>();
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(undefined), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(code);
      setOutcome('Copied');
    } catch {
      // A page on plain HTTP has no clipboard API.
      getSelection()?.selectAllChildren(text.current!);
      setOutcome(document.execCommand('copy') ? 'Copied' : 'Selected');
    }
  }
  return (
    <div class="code-block">
      <pre ref={text} role="group" aria-label={label}>
        <code>{code}</code>
      </pre>
      <button type="button" class="button small" onClick={copy}>
        <Icon name={outcome ? 'check' : 'copy'} />
        <span class="wide-only" aria-live="polite">
          {outcome ?? 'Copy'}
        </span>{' '}
        <span class="visually-hidden">{label}</span>
      </button>
    </div>
  );
}
