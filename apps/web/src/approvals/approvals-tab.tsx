import type { VNode } from 'preact';
import type { DomainDetail } from '#client';
import { NeedsScope } from '../history/needs-scope.js';
import { speaksFor } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { ApprovalList } from './approval-list.js';
import { ApprovalPage } from './approval-page.js';
import { DRAFT_PREFIX, DraftPage } from './drafts.js';

export function ApprovalsTab({ domain: { org_id: orgId }, id }: { domain: DomainDetail; id?: string }): VNode {
  const { caller } = useSession();
  if (!speaksFor(caller, orgId)) {
    return (
      <NeedsScope title="Approvals are for this team's members" scope={`publish:${orgId}`}>
        They show changes that are not live yet, which its publishers decide on.
      </NeedsScope>
    );
  }
  if (id === undefined) return <ApprovalList orgId={orgId} />;
  if (id.startsWith(DRAFT_PREFIX)) return <DraftPage orgId={orgId} name={id.slice(DRAFT_PREFIX.length)} />;
  return <ApprovalPage key={id} orgId={orgId} id={id} />;
}
