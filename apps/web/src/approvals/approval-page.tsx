import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { ApprovalDetail, FrontdeskClient } from '#client';
import { changesOf } from '../data/live.js';
import { useLoad } from '../data/use-load.js';
import { FilteredChanges } from '../history/change-list.js';
import { StrandedNotice } from '../history/consent.js';
import { NeedsScope } from '../history/needs-scope.js';
import { Commit, Person, RevisionLink } from '../history/references.js';
import { teamPath } from '../paths.js';
import { mayPublish } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { Section } from '../ui/page.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { Decision } from './decision.js';
import { ApprovalBadge, titleOf } from './status.js';

export function ApprovalPage({ orgId, id }: { orgId: string; id: string }): VNode {
  const mayDecide = mayPublish(useSession().caller, orgId);
  // The team's other members may read the list, but not the diff.
  async function find(client: FrontdeskClient): Promise<ApprovalDetail | null> {
    if (mayDecide) return client.approvals.get(orgId, id);
    return (await client.approvals.list(orgId)).approvals.find((each) => each.id === id) ?? null;
  }
  const load = useLoad(find, [orgId, id], { live: changesOf(orgId, 'approval.changed') });
  return (
    <Loaded load={load}>
      {(approval) =>
        approval ? (
          <Section title={titleOf(approval)} aside={<ApprovalBadge status={approval.status} />}>
            <p>
              Asked for <Time at={approval.created_at} /> by <Person id={approval.requester} />
              {approval.commit && (
                <>
                  , from commit <Commit id={approval.commit} />
                </>
              )}
              .
            </p>
            {approval.status === 'pending' ? (
              <Pending approval={approval} onChange={load.reload} />
            ) : (
              <Outcome approval={approval} />
            )}
          </Section>
        ) : (
          <Empty title="There is no such request">
            Choose one of <Link href={teamPath(orgId, 'approvals')}>those that are kept</Link>.
          </Empty>
        )
      }
    </Loaded>
  );
}

function Pending({ approval, onChange }: { approval: ApprovalDetail; onChange: () => void }): VNode {
  const { org_id, changes, stranded = [] } = approval;
  if (!changes) {
    return (
      <NeedsScope title="This waits for one of the team's publishers" scope={`publish:${org_id}`}>
        Only they can read its changes and decide.
      </NeedsScope>
    );
  }
  return (
    <>
      <StrandedNotice stranded={stranded} />
      <FilteredChanges changes={changes} />
      <Decision approval={approval} onChange={onChange} />
      <p class="muted small">
        A second person decides: a publisher of this team who neither asked for the change nor edited its draft. A token
        that one of those people made does not count, and neither does a CI job.
      </p>
    </>
  );
}

function Outcome({ approval }: { approval: ApprovalDetail }): VNode {
  const { org_id, status, decided_at, decided_by, reason, revision } = approval;
  const when = decided_at && <Time at={decided_at} />;
  const who = decided_by && <Person id={decided_by} />;
  if (status === 'superseded') {
    return (
      <Notice>
        This was replaced or taken back {when}, and never went live. See{' '}
        <Link href={teamPath(org_id, 'approvals')}>what waits now</Link>.
      </Notice>
    );
  }
  if (status === 'rejected')
    return (
      <Notice>
        Rejected {when} by {who}
        {reason ? (
          <>
            : <q>{reason}</q>
          </>
        ) : (
          '.'
        )}
      </Notice>
    );
  return (
    <Notice tone="good">
      Approved {when} by {who}.{' '}
      {revision && (
        <>
          It became <RevisionLink orgId={org_id} revision={revision} />.
        </>
      )}
    </Notice>
  );
}
