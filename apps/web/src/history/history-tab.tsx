import type { VNode } from 'preact';
import type { DomainDetail } from '#client';
import { mayPublish } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { NeedsScope } from './needs-scope.js';
import { RevisionList } from './revision-list.js';
import { NoRevision, RevisionPage } from './revision-page.js';

export function HistoryTab({ domain, revision }: { domain: DomainDetail; revision?: string }): VNode {
  const { caller } = useSession();
  if (!mayPublish(caller, domain.org_id)) {
    return (
      <NeedsScope title="History is for this team's publishers" scope={`publish:${domain.org_id}`}>
        It holds every entry, hidden ones too, and it is where they roll back.
      </NeedsScope>
    );
  }
  if (revision === undefined) return <RevisionList domain={domain} />;
  if (!/^[1-9]\d{0,8}$/.test(revision)) return <NoRevision orgId={domain.org_id} />;
  return <RevisionPage key={revision} domain={domain} revision={Number(revision)} />;
}
