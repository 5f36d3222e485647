import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { ApprovalSummary } from '#client';
import { changesOf } from '../data/live.js';
import { useLoad } from '../data/use-load.js';
import { Commit, Person } from '../history/references.js';
import { teamPath } from '../paths.js';
import { Section } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { OpenDrafts } from './drafts.js';
import { ApprovalBadge, titleOf } from './status.js';

/** Pending requests, open drafts and past decisions. The registry keeps too few of each to need paging. */
export function ApprovalList({ orgId }: { orgId: string }): VNode {
  const load = useLoad((client) => client.approvals.list(orgId), [orgId], {
    live: changesOf(orgId, 'approval.changed'),
  });
  return (
    <Loaded load={load}>
      {({ require_approval, approvals }) => {
        const pending = approvals.filter(({ status }) => status === 'pending');
        const past = approvals.filter(({ status }) => status !== 'pending');
        return (
          <>
            <Section title="Waiting for approval">
              {pending.length > 0 ? (
                <Requests label="Waiting for approval" approvals={pending} />
              ) : (
                <NothingWaits orgId={orgId} isRequired={require_approval} />
              )}
            </Section>
            <OpenDrafts orgId={orgId} />
            {past.length > 0 && (
              <Section title="Past requests">
                <Requests label="Past requests" approvals={past} />
              </Section>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

function NothingWaits({ orgId, isRequired }: { orgId: string; isRequired: boolean }): VNode {
  return isRequired ? (
    <Empty title="Nothing is waiting">The next publish or rollback waits here until a second person approves it.</Empty>
  ) : (
    <Empty title="This team publishes without approval">
      To have a second person approve each revision, an admin runs{' '}
      <code>frontdesk domain set {orgId} --require-approval</code>.
    </Empty>
  );
}

function Requests({ label, approvals }: { label: string; approvals: ApprovalSummary[] }): VNode {
  return (
    <Table
      label={label}
      rows={approvals}
      keyOf={({ id }) => id}
      columns={{
        Request: (approval) => (
          <>
            <Link href={teamPath(approval.org_id, 'approvals', approval.id)}>{titleOf(approval)}</Link>{' '}
            {approval.commit && <Commit id={approval.commit} />}
          </>
        ),
        By: ({ requester }) => <Person id={requester} />,
        When: ({ created_at }) => <Time at={created_at} />,
        Status: ({ status, decided_by }) => (
          <>
            <ApprovalBadge status={status} />{' '}
            {decided_by && (
              <>
                by <Person id={decided_by} />
              </>
            )}
          </>
        ),
      }}
    />
  );
}
