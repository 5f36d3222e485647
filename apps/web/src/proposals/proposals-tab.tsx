import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { DomainDetail } from '#client';
import { useParameters } from '../data/use-parameters.js';
import { signInPath } from '../paths.js';
import { speaksFor } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { Compose } from './compose.js';
import { ConversationPage } from './conversation-page.js';
import { ConversationList, ProposalList } from './lists.js';

const VIEWS = [
  { view: undefined, label: 'Inbox' },
  { view: 'sent', label: 'Sent' },
  { view: 'conversations', label: 'Conversations' },
] as const;
const STATUSES = ['pending', 'accepted', 'implemented', 'rejected'] as const;

export function ProposalsTab({ domain: { org_id }, id }: { domain: DomainDetail; id?: string }): VNode {
  return id === undefined ? <ProposalViews orgId={org_id} /> : <ConversationPage key={id} orgId={org_id} id={id} />;
}

function ProposalViews({ orgId }: { orgId: string }): VNode {
  const isMember = speaksFor(useSession().caller, orgId);
  const { values, pathWith, replace } = useParameters();
  const current = VIEWS.find(({ view }) => view === values.view)?.view;
  const status = STATUSES.find((each) => each === values.status);
  const isProposal = current !== 'conversations';
  return (
    <div class="stack">
      <div class="row spread">
        <nav class="row exchange-views" aria-label="Proposals">
          {VIEWS.map(({ view, label }) => (
            <Link
              key={label}
              class="button"
              href={pathWith({ view })}
              aria-current={view === current ? 'page' : undefined}
            >
              {label}
            </Link>
          ))}
        </nav>
        <div class="row">
          {isProposal && (
            <select
              aria-label="Status"
              value={status ?? ''}
              onChange={(event) => replace({ status: event.currentTarget.value })}
            >
              <option value="">Any status</option>
              {STATUSES.map((each) => (
                <option key={each}>{each}</option>
              ))}
            </select>
          )}
          <Compose orgId={orgId} isProposal={isProposal} />
        </div>
      </div>
      {isProposal ? (
        <ProposalList orgId={orgId} isMember={isMember} direction={current ?? 'received'} status={status} />
      ) : (
        <ConversationList orgId={orgId} isMember={isMember} />
      )}
      {!isMember && (
        <p class="muted small">
          Proposals and conversations are private to their two teams until both agree to share them. To see all of these
          and answer, <Link href={signInPath()}>sign in</Link> with the scope <code>draft:{orgId}</code> or{' '}
          <code>publish:{orgId}</code>.
        </p>
      )}
    </div>
  );
}
