import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import { REGISTRY_URL, signInPath } from '../paths.js';
import { isAdmin } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { CodeBlock } from '../ui/code-block.js';
import { Notice } from '../ui/states.js';

/** What an empty registry shows. To a visitor, one with nothing public must look the same. */
export function FirstTeam(): VNode {
  const { caller } = useSession();
  return (
    <section class="card stack first-team">
      <h2>Publish the first team</h2>
      {!isAdmin(caller) && (
        <Notice>
          No team has published anything that you can see. If you expected some,{' '}
          <Link href={signInPath()}>sign in{caller && ' with the scope catalog:read'}</Link>.
        </Notice>
      )}
      <ol class="stack">
        <li>
          <p>Get the command line. It is one file, and needs only Node.</p>
          <CodeBlock label="download command" code={`curl -fsSO ${REGISTRY_URL}/downloads/frontdesk.mjs`} />
        </li>
        <li>
          <p>
            In the team's repository, write a first <code>library.yaml</code>.
          </p>
          <CodeBlock
            label="init command"
            code="node frontdesk.mjs init --org-id billing --host api.billing.internal --visibility public"
          />
        </li>
        <li>
          <p>
            Publish it, with an admin's token in <code>FRONTDESK_TOKEN</code>. The team appears here at once.
          </p>
          <CodeBlock label="publish command" code={`node frontdesk.mjs publish library.yaml --url ${REGISTRY_URL}`} />
        </li>
      </ol>
    </section>
  );
}
