import type { ComponentChildren, VNode } from 'preact';
import { shellCommand } from '#client';
import { REGISTRY_URL } from '../paths.js';
import { CodeBlock } from '../ui/code-block.js';
import { Empty, SignInButton } from '../ui/states.js';

/** In place of what the caller lacks a scope for. `children` say why it is needed. */
export function NeedsScope({
  title,
  scope,
  children,
}: {
  title: string;
  scope: string;
  children: ComponentChildren;
}): VNode {
  return (
    <Empty title={title}>
      <div class="stack">
        <p>
          {children} You need the scope <code>{scope}</code>. An admin can give it to your login, or make you a token:
        </p>
        <CodeBlock
          label="Command for an admin"
          code={shellCommand('frontdesk', 'token', 'create', 'my-token', '--scope', scope, '--url', REGISTRY_URL)}
        />
        <p>
          <SignInButton />
        </p>
      </div>
    </Empty>
  );
}
