import type { VNode } from 'preact';
import { type DomainDetail, shellCommand } from '#client';
import { REGISTRY_URL } from '../paths.js';
import { mayPublish } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { CodeBlock } from '../ui/code-block.js';
import { CommandLineHint } from '../ui/command-line-hint.js';
import { Empty } from '../ui/states.js';

/** To a visitor, a domain whose entries are all hidden must look like one that has none. */
export function NothingPublished({ domain }: { domain: DomainDetail }): VNode {
  const { org_id, origin, revision, granted_hosts = [] } = domain;
  const { caller } = useSession();
  if (origin || (revision && !mayPublish(caller, org_id))) {
    return (
      <Empty title="Nothing here that you can see">
        Ask the team what it offers. If it is your team, list that in its <code>library.yaml</code> and publish it.
      </Empty>
    );
  }
  const host = granted_hosts.slice(0, 1).flatMap((name) => ['--host', name]);
  return (
    <section class="card stack">
      <h2>Publish what this team offers</h2>
      <p>
        In the team's repository, list its servers, skills and docs in a <code>library.yaml</code>.
        {!revision && ' This writes a first one.'}
      </p>
      {!revision && (
        <CodeBlock label="init command" code={shellCommand('frontdesk', 'init', '--org-id', org_id, ...host)} />
      )}
      <p>
        Publish it, with a token for <code>publish:{org_id}</code> in <code>FRONTDESK_TOKEN</code>. It appears here at
        once.
      </p>
      <CodeBlock
        label="publish command"
        code={shellCommand('frontdesk', 'publish', 'library.yaml', '--url', REGISTRY_URL)}
      />
      <CommandLineHint />
    </section>
  );
}
