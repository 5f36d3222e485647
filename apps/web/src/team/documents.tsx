import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import { type DocumentList, type DomainDetail, shellCommand } from '#client';
import { type Load, useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { REGISTRY_URL, teamPath, withQuery } from '../paths.js';
import { useSession } from '../session/session.js';
import { CodeBlock } from '../ui/code-block.js';
import { Section } from '../ui/page.js';
import { Empty, Loaded, Notice } from '../ui/states.js';

type Listed = DocumentList['documents'][number];

const MAX_SHOWN_BYTES = 300_000;

/** A plain link carries no token, so for someone who is signed in each leads to `DocumentPage`. */
export function DocumentLinks({ domain }: { domain: DomainDetail }): VNode {
  const { caller } = useSession();
  return (
    <Loaded load={useDocuments(domain)}>
      {({ documents }) => (
        <ul class="link-list small">
          {documents.map(({ path }) => {
            const name = path.replace(/^\/(?:\.well-known\/)?/, '');
            const inCatalog = withQuery(teamPath(domain.org_id, 'documents'), { path });
            return (
              <li key={path}>
                {caller ? <Link href={inCatalog}>{name}</Link> : <a href={addressOf(domain, path)}>{name}</a>}
              </li>
            );
          })}
        </ul>
      )}
    </Loaded>
  );
}

/** One discovery document, as this caller gets it. */
export function DocumentPage({ domain }: { domain: DomainDetail }): VNode {
  const { path } = useParameters().values;
  const back = <Link href={teamPath(domain.org_id)}>All capabilities and documents</Link>;
  return (
    <Loaded load={useDocuments(domain)}>
      {({ documents }) => {
        const listed = documents.find((each) => each.path === path);
        if (!listed) return <Empty title="This team has no such document for you">{back}</Empty>;
        return (
          <Section title={listed.path} aside={back}>
            <DocumentText domain={domain} listed={listed} />
          </Section>
        );
      }}
    </Loaded>
  );
}

function DocumentText({ domain, listed }: { domain: DomainDetail; listed: Listed }): VNode {
  const { caller } = useSession();
  const { org_id, revision } = domain;
  const load = useLoad(
    (client) => client.files.download(org_id, listed.path, MAX_SHOWN_BYTES),
    [org_id, revision, listed.path],
  );
  const header = caller ? ' -H "Authorization: Bearer $FRONTDESK_TOKEN"' : '';
  return (
    <>
      <p class="muted">
        This is what an agent with your rights gets.{' '}
        {listed.public ? (
          <a href={addressOf(domain, listed.path)}>Open the public version.</a>
        ) : (
          'There is no public version.'
        )}
      </p>
      <CodeBlock label="curl command" code={`curl${header} ${shellCommand(addressOf(domain, listed.path))}`} />
      <Loaded load={load}>
        {(bytes) => (
          <>
            {bytes.length > MAX_SHOWN_BYTES && (
              <Notice>This is only its start. The command above gets all of it.</Notice>
            )}
            <CodeBlock label="document" code={readable(bytes.subarray(0, MAX_SHOWN_BYTES), listed)} />
          </>
        )}
      </Loaded>
    </>
  );
}

/** A document's URL at the address that this page came from, which works through a port-forward too. */
function addressOf({ org_id }: DomainDetail, path: string): string {
  return `${REGISTRY_URL}/domains/${org_id}${path}`;
}

function useDocuments({ org_id, revision }: DomainDetail): Load<DocumentList> {
  return useLoad((client) => client.documents.list(org_id), [org_id, revision], { keepsLast: true });
}

function readable(bytes: Uint8Array, { media_type }: Listed): string {
  const text = new TextDecoder().decode(bytes);
  try {
    return media_type.includes('json') ? JSON.stringify(JSON.parse(text), null, 2) : text;
  } catch {
    // The JSON was truncated, so it is shown as it is.
    return text;
  }
}
