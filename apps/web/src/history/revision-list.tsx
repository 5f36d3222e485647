import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { DomainDetail, RevisionSummary } from '#client';
import { changesOf } from '../data/live.js';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { teamPath } from '../paths.js';
import { Badge } from '../ui/badges.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { Commit, Person } from './references.js';

const PAGE_SIZE = 25;

export function RevisionList({ domain }: { domain: DomainDetail }): VNode {
  const orgId = domain.org_id;
  const { cursor } = useParameters().values;
  const load = useLoad((client) => client.revisions.list(orgId, { cursor, limit: PAGE_SIZE }), [orgId, cursor], {
    live: changesOf(orgId, 'domain.published'),
  });
  return (
    <Section
      title="Revisions"
      aside={<p class="muted small">Open one to see what it changed, or to roll back to it.</p>}
    >
      <Loaded load={load}>
        {({ revisions, next_cursor }) => (
          <>
            {revisions.length > 0 ? (
              <Revisions domain={domain} revisions={revisions} />
            ) : (
              <Empty title="No revisions here">
                Each <code>frontdesk publish library.yaml</code> that changes something adds one.
              </Empty>
            )}
            <Pager next={next_cursor} />
          </>
        )}
      </Loaded>
    </Section>
  );
}

function Revisions({ domain, revisions }: { domain: DomainDetail; revisions: RevisionSummary[] }): VNode {
  return (
    <Table
      label="Revisions"
      rows={revisions}
      keyOf={({ revision }) => revision}
      columns={{
        Revision: ({ revision, rollback_of }) => (
          <span class="row">
            <Link href={teamPath(domain.org_id, 'history', revision)}>Revision {revision}</Link>{' '}
            {revision === domain.revision && <Badge tone="good">live</Badge>}{' '}
            {rollback_of && <Badge tone="warn">rollback to {rollback_of}</Badge>}
          </span>
        ),
        When: ({ created_at }) => <Time at={created_at} />,
        By: ({ author, approver }) => (
          <>
            <Person id={author} />
            {approver && (
              <>
                , approved by <Person id={approver} />
              </>
            )}
          </>
        ),
        Commit: ({ commit }) => commit && <Commit id={commit} />,
      }}
    />
  );
}
