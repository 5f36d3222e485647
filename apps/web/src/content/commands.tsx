import type { VNode } from 'preact';
import { shellCommand } from '#client';
import { REGISTRY_URL } from '../paths.js';
import { shapeOf } from '../schema/shape.js';
import { CodeBlock } from '../ui/code-block.js';
import { CommandLineHint } from '../ui/command-line-hint.js';
import { Section } from '../ui/page.js';

/** Only such argument names go into the command. Another could pass for an option, or hide something in a terminal. */
const PLAIN_NAME = /^\w[\w.-]*$/;

/** `frontdesk call`, with a blank for each required argument. */
export function CallCommand({
  id,
  schema,
  needsServer,
}: {
  id: string;
  schema: unknown;
  needsServer?: boolean;
}): VNode {
  const required = shapeOf(schema, schema).members.filter(({ isRequired }) => isRequired);
  const pairs = required.filter(({ name }) => PLAIN_NAME.test(name)).map(({ name }) => `${name}=VALUE`);
  const more = [
    ...(pairs.length < required.length ? ['--args', 'JSON'] : []),
    ...(needsServer ? ['--server', 'URL'] : []),
  ];
  return (
    <>
      <p class="muted">
        The call goes straight to the team's server, with your own credentials.
        {pairs.length + more.length > 0 && ' Fill in the words in capitals.'}
      </p>
      <CodeBlock
        label="call command"
        code={shellCommand('frontdesk', 'call', id, ...pairs, ...more, '--url', REGISTRY_URL)}
      />
    </>
  );
}

export function Install({ id }: { id: string }): VNode {
  return (
    <Section title="Install it">
      <p class="muted">
        This puts it, and the skills, agents and prompts that it requires, in your project's <code>.claude</code>{' '}
        folder. For another client's folder, add <code>--dir</code>.
      </p>
      <CodeBlock label="install command" code={shellCommand('frontdesk', 'install', id, '--url', REGISTRY_URL)} />
      <CommandLineHint />
    </Section>
  );
}
